#include "media/skim/skimmed_jpeg.h"

#include <algorithm>
#include <cstring>

#include "core/locate/chooser.h"
#include "media/image/jpeg.h"

namespace beltscan {
namespace {

constexpr int kCodesToPeek = 14;  // they show the direction of stripes
constexpr int kCacheLine = 64;

}  // namespace

bool SkimmedJpeg::open(Bytes file, bool only_if_it_pays, PageInfo& page) {
  auto layout = read_layout(file);
  if (!layout || (only_if_it_pays && !is_worth_skimming(layout->width, layout->height))) return false;
  layout_ = std::move(*layout);
  if (!data_.assign(file.subspan(layout_.data_offset))) return false;
  tables_.build(layout_.components);
  if (!index_.build(layout_, data_, tables_) || !read_means() || !decoder_.start(file, layout_)) return false;
  // Whole blocks fit, and rows that are a power of two apart do not fight over the same lines of the cache.
  const int stride = ((layout_.width + kCacheLine - 1) / kCacheLine | 1) * kCacheLine;
  frame_->resize_unchecked(stride, layout_.height + kCellSize);
  start_frame(frame_->row(0), layout_.width, layout_.height, stride);
  rows_.resize(frame_->height());
  for (int y = 0; y < frame_->height(); ++y) rows_[y] = frame_->row(y);
  page = {};
  page.next_page = find_next_jpeg(file, layout_.data_offset + data_.consumed());
  return true;
}

// False for a DC that no encoder writes.
bool SkimmedJpeg::read_means() {
  const int luma_blocks = layout_.components[0].blocks;
  const std::size_t mcus = layout_.blocks() / layout_.blocks_per_mcu;
  dc_.resize(mcus * luma_blocks);
  const std::size_t interval = layout_.restart_interval > 0 ? layout_.restart_interval : mcus;
  for (std::size_t first = 0; first < mcus; first += interval) {
    add_up_dcs(tables_, data_.bytes(), layout_, index_.begins() + first * layout_.blocks_per_mcu,
               std::min(interval, mcus - first), &dc_[first * luma_blocks]);
  }
  std::uint16_t out_of_range = 0;
  for (const std::int16_t dc : dc_) out_of_range |= static_cast<std::uint16_t>(dc + 1024);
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
    const std::int16_t lit = mean < 0 ? std::int16_t{0} : mean;
    return static_cast<std::uint8_t>(lit > 255 ? std::int16_t{255} : lit);
  };
  overview_.resize(std::int64_t{columns} * across, std::int64_t{layout_.mcu_rows} * layout_.luma_rows);
  const auto draw = [&](const std::int16_t* __restrict values, std::size_t count,
                        std::uint8_t* __restrict means) {
    for (std::size_t i = 0; i < count; ++i) means[i] = mean_of(values[i]);
  };
  if (layout_.luma_rows == 1) return draw(dc_.data(), dc_.size(), overview_.row(0));
  scanned_means_.resize(static_cast<std::size_t>(columns) * luma_blocks);
  for (int row = 0; row < layout_.mcu_rows; ++row) {
    draw(&dc_[row * scanned_means_.size()], scanned_means_.size(), scanned_means_.data());
    for (int part = 0; part < layout_.luma_rows; ++part) {
      const std::uint8_t* from = &scanned_means_[static_cast<std::size_t>(part) * across];
      std::uint8_t* to = overview_.row(row * layout_.luma_rows + part);
      // A length that is known makes no call.
      for (int column = 0; column < columns; ++column, from += luma_blocks, to += across)
        across == 2 ? std::memcpy(to, from, 2) : std::memcpy(to, from, across);
    }
  }
}

inline BlockDecoder::Block SkimmedJpeg::describe(Cell cell, std::uint8_t** rows, std::size_t column) const {
  std::size_t luma = static_cast<std::size_t>(cell.row) * layout_.mcu_columns + cell.column;
  std::size_t block = luma;
  if (layout_.blocks_per_mcu > 1) {
    // Nearly always 2, by which it is far quicker to divide.
    const auto split = [](int index, int size) {
      return size == 2 ? std::pair(index >> 1, index & 1) : std::pair(index / size, index % size);
    };
    const auto [mcu_row, row] = split(cell.row, layout_.luma_rows);
    const auto [mcu_column, place] = split(cell.column, layout_.luma_columns);
    const std::size_t mcu = static_cast<std::size_t>(mcu_row) * layout_.mcu_columns + mcu_column;
    const int within = row * layout_.luma_columns + place;
    luma = mcu * layout_.luma_rows * layout_.luma_columns + within;
    block = mcu * layout_.blocks_per_mcu + within;
  }
  const std::uint32_t* begin = index_.begins() + block;
  __builtin_prefetch(data_.bytes() + begin[0] / 8);
  return {begin[0], begin[1] - begin[0], dc_[luma], static_cast<std::uint32_t>(column), rows};
}

void SkimmedJpeg::peek(std::span<const Cell> cells, std::span<CellPixels> pixels) {
  std::array<std::uint8_t*, kCellSize> rows{};
  for (std::size_t row = 0; row < rows.size(); ++row) rows[row] = &pixels[0][row * kCellSize];
  blocks_.resize(std::max(blocks_.size(), cells.size()));
  for (std::size_t i = 0; i < cells.size(); ++i)
    blocks_[i] = describe(cells[i], rows.data(), i * sizeof(CellPixels));
  decoder_.decode(data_.bytes(), tables_.luma_dc(), std::span(blocks_).first(cells.size()), kCodesToPeek);
}

void SkimmedJpeg::make_blocks(std::span<const Cell> cells) {
  constexpr std::size_t kAtOnce = 1024;
  blocks_.resize(std::max(blocks_.size(), kAtOnce));
  for (std::size_t first = 0; first < cells.size(); first += kAtOnce) {
    const std::span<const Cell> some = cells.subspan(first, std::min(kAtOnce, cells.size() - first));
    std::ranges::transform(some, blocks_.begin(), [&](Cell cell) {
      return describe(cell, &rows_[std::size_t{kCellSize} * cell.row], std::size_t{kCellSize} * cell.column);
    });
    decoder_.decode(data_.bytes(), tables_.luma_dc(), std::span(blocks_).first(some.size()), DCTSIZE2);
  }
}

}  // namespace beltscan
