#include "media/skim/skimmed_jpeg.h"

#include <algorithm>

#include "media/image/jpeg.h"
#include "media/skim/zigzag.h"

namespace beltscan {
namespace {

constexpr std::int64_t kSmallestPixels = 250'000;  // a smaller frame is mostly its symbol
// Only a scan with more bits a block than this is sampled for being busy all over: for steps of this many
// grey levels between the means of neighbouring blocks, in this share of it.
constexpr std::size_t kLivelyBits = 75;
constexpr int kBusyStep = 4;
constexpr float kTooBusy = 0.66F;
constexpr int kCacheLine = 64;

}  // namespace

bool SkimmedJpeg::is_too_busy() {
  const std::size_t luma_blocks = layout_.blocks() / layout_.blocks_per_mcu * layout_.components[0].blocks;
  const int step = kBusyStep * kBlockSize / std::max<int>(layout_.luma_quantisers[0], 1);
  return data_.bits() > kLivelyBits * luma_blocks &&
         index_.sample_busy_share(layout_, data_, tables_, step) > kTooBusy;
}

bool SkimmedJpeg::open(Bytes file, bool only_if_it_pays, PageInfo& page) {
  auto layout = read_layout(file);
  if (!layout || (only_if_it_pays && (std::int64_t{layout->width} * layout->height < kSmallestPixels ||
                                      std::min(layout->width, layout->height) < 8 * kBlockSize)))
    return false;
  layout_ = std::move(*layout);
  if (!data_.assign(file.subspan(layout_.data_offset))) return false;
  tables_.build(layout_.components);
  if ((only_if_it_pays && is_too_busy()) || !index_.build(layout_, data_, tables_) || !read_means() ||
      !decoder_.start(file, layout_))
    return false;
  // Whole blocks fit, and rows that are a power of two apart do not fight over the same lines of the cache.
  const int stride = ((layout_.width + kCacheLine - 1) / kCacheLine | 1) * kCacheLine;
  frame_->resize_unchecked(stride, layout_.height + kBlockSize);
  start_frame({frame_->row(0), layout_.width, layout_.height, stride});
  page = {};
  if (!layout_.has_attached_pictures)
    page.next_page = find_next_jpeg(file, layout_.data_offset + data_.consumed());
  return true;
}

// False for a DC that no encoder writes, and that a new difference could not reach.
bool SkimmedJpeg::read_means() {
  const int luma_blocks = layout_.components[0].blocks;
  const std::size_t mcus = layout_.blocks() / layout_.blocks_per_mcu;
  dc_.resize(mcus * luma_blocks);
  const std::uint8_t* data = data_.bytes();
  const std::uint32_t* begins = index_.begins();
  std::int16_t* next = dc_.data();
  // Without chroma blocks between them, a whole interval's blocks are one run.
  const std::size_t interval = layout_.restart_interval > 0 ? layout_.restart_interval : mcus;
  const int chroma_blocks = layout_.blocks_per_mcu - luma_blocks;
  unsigned out_of_range = 0;
  for (std::size_t first = 0; first < mcus; first += interval) {
    const std::size_t count = std::min(interval, mcus - first);
    const std::size_t run = chroma_blocks == 0 ? count : luma_blocks;
    unsigned dc = 0;
    for (std::size_t runs = chroma_blocks == 0 ? 1 : count; runs > 0; --runs, begins += chroma_blocks) {
      for (std::size_t block = 0; block < run; ++block) {
        dc += tables_.luma_difference(bits_at(data, *begins++));
        out_of_range |= dc + 1024;
        *next++ = static_cast<std::int16_t>(dc);
      }
    }
  }
  if (out_of_range >= 2048) return false;
  draw_overview();
  return true;
}

void SkimmedJpeg::draw_overview() {
  const int across = layout_.luma_columns;
  const int luma_blocks = layout_.components[0].blocks;
  const int columns = layout_.mcu_columns;
  const auto quantiser = static_cast<std::int16_t>(layout_.luma_quantisers[0]);
  // In 16 bits, so that the loop below is vectorised. A product that does not fit them is no real mean.
  const auto mean_of = [quantiser](std::int16_t dc) {
    const auto mean = static_cast<std::int16_t>(static_cast<std::int16_t>(dc * quantiser + 1028) >> 3);
    return static_cast<std::uint8_t>(std::clamp<std::int16_t>(mean, 0, 255));
  };
  overview_.resize(std::int64_t{columns} * across, std::int64_t{layout_.mcu_rows} * layout_.luma_rows);
  if (luma_blocks == 1) {
    std::transform(dc_.begin(), dc_.end(), overview_.row(0), mean_of);
    return;
  }
  for (int row = 0; row < layout_.mcu_rows; ++row) {
    for (int block = 0; block < luma_blocks; ++block) {
      const std::int16_t* values = &dc_[static_cast<std::size_t>(row) * columns * luma_blocks + block];
      std::uint8_t* means = overview_.row(row * layout_.luma_rows + block / across) + block % across;
      for (std::ptrdiff_t column = 0; column < columns; ++column)
        means[column * across] = mean_of(values[column * luma_blocks]);
    }
  }
}

BlockDecoder::Block SkimmedJpeg::block_at(Place place) const {
  std::size_t mcu = static_cast<std::size_t>(place.row) * layout_.mcu_columns + place.column;
  int within = 0;
  if (layout_.components[0].blocks > 1) {
    mcu = static_cast<std::size_t>(place.row / layout_.luma_rows) * layout_.mcu_columns +
          place.column / layout_.luma_columns;
    within = place.row % layout_.luma_rows * layout_.luma_columns + place.column % layout_.luma_columns;
  }
  const std::size_t block = mcu * layout_.blocks_per_mcu + within;
  const std::uint32_t begin = index_.begins()[block];
  const std::uint32_t ac_begin = begin + read_dc(tables_.luma_dc(), bits_at(data_.bytes(), begin)).bits;
  return {ac_begin, index_.end(block) - ac_begin, dc_[mcu * layout_.components[0].blocks + within],
          frame_->row(place.row * kBlockSize) + place.column * kBlockSize};
}

std::array<BlockImage::LowFrequencies, BlockImage::kBatch> SkimmedJpeg::low_frequencies(
    const std::array<Place, kBatch>& places) const {
  constexpr int kCount = std::tuple_size_v<LowFrequencies>;
  const HuffmanCode& code = tables_.luma_ac();
  const std::uint8_t* data = data_.bytes();
  std::array<std::uint32_t, kBatch> positions{};
  for (std::size_t block = 0; block < kBatch; ++block) positions[block] = block_at(places[block]).ac_begin;
  // Every block takes the same number of codes, so that no branch depends on the data. Those past the low
  // frequencies, or past the block's end, are not used.
  std::array<std::array<int, kCount - 1>, kBatch> amplitudes;
  std::array<std::array<std::uint8_t, kCount - 1>, kBatch> symbols;
  for (int step = 0; step + 1 < kCount; ++step) {
#pragma GCC unroll 4
    for (std::size_t block = 0; block < kBatch; ++block) {
      const std::uint64_t bits = bits_at(data, positions[block]);
      const HuffmanCode::Symbol symbol = code.decode(bits);
      symbols[block][step] = symbol.value;
      amplitudes[block][step] = read_amplitude(bits << symbol.length, symbol.value & 15);
      positions[block] += symbol.length + (symbol.value & 15);
    }
  }
  std::array<LowFrequencies, kBatch> coefficients;
  for (std::size_t block = 0; block < kBatch; ++block) {
    std::array<int, kCount + 1> values{};
    for (int step = 0, index = 0; step + 1 < kCount; ++step) {
      const int symbol = symbols[block][step];
      index += (symbol & 15) == 0 ? kCount : (symbol >> 4) + 1;
      values[std::min(index, kCount)] = amplitudes[block][step];
    }
    for (int index = 0; index < kCount; ++index)
      coefficients[block][index] =
          static_cast<float>(values[index] * layout_.luma_quantisers[kZigzag[index]]);
  }
  return coefficients;
}

void SkimmedJpeg::make_blocks(std::span<const Place> places) {
  blocks_.clear();
  for (const Place place : places) blocks_.push_back(block_at(place));
  decoder_.decode(data_.bytes(), blocks_, view_.stride);
}

}  // namespace beltscan
