#include "media/skim/splicer.h"

#include <bit>
#include <utility>

#include "core/numbers.h"
#include "media/skim/entropy_data.h"
#include "media/skim/zigzag.h"

namespace beltscan {
namespace {

constexpr int kUsualColumns = 32;
constexpr int kMaxRows = 8000;
// The file's own DC table may lack a size that the new differences need. In ours, a size is its own 4-bit
// code.
constexpr int kDcCodeBits = 4;
constexpr std::uint8_t kDcSizes = 12;
// libjpeg-turbo takes its fast path only while this much input is left.
constexpr std::size_t kFastPathBytes = 512;

class BitWriter {
 public:
  explicit BitWriter(std::uint8_t* bytes) : next_(bytes) {}

  // The highest `count` bits of `bits`: from 1 to 56.
  void put(std::uint64_t bits, std::uint32_t count) {
    pending_ |= (bits & ~(~std::uint64_t{0} >> count)) >> filled_;
    filled_ += count;
    const std::uint64_t word = __builtin_bswap64(pending_);
    std::memcpy(next_, &word, sizeof word);
    next_ += filled_ / 8;
    pending_ <<= filled_ / 8 * 8;
    filled_ %= 8;
  }

  const std::uint8_t* finish() {
    if (filled_ > 0) put(~std::uint64_t{0}, 8 - filled_);
    return next_;
  }

 private:
  std::uint8_t* next_;
  std::uint64_t pending_ = 0;
  std::uint32_t filled_ = 0;
};

}  // namespace

void Splicer::write_header(const JpegLayout& layout, int columns, int rows) {
  const auto bytes = [&](std::initializer_list<int> values) {
    for (const int value : values) file_.push_back(static_cast<std::uint8_t>(value));
  };
  const auto word = [&](int value) { bytes({value >> 8, value}); };
  file_.clear();
  bytes({0xFF, 0xD8, 0xFF, 0xDB, 0, 2 + 1 + 128, 0x10});  // start; quantisers of 16 bits
  for (const int place : kZigzag) word(layout.luma_quantisers[place]);
  bytes({0xFF, 0xC1, 0, 11, 8});  // frame
  word(8 * rows);
  word(8 * columns);
  bytes({1, 1, 0x11, 0});
  const HuffmanSpec& ac = layout.components[0].ac;
  bytes({0xFF, 0xC4});  // Huffman tables
  word(2 + 17 + kDcSizes + 17 + count_of(ac.symbols));
  bytes({0x00, 0, 0, 0, kDcSizes, 0, 0, 0, 0, 0, 0, 0, 0,  0,  0,
         0,    0, 0, 1, 2,        3, 4, 5, 6, 7, 8, 9, 10, 11, 0x10});
  file_.insert(file_.end(), ac.counts.begin(), ac.counts.end());
  file_.insert(file_.end(), ac.symbols.begin(), ac.symbols.end());
  bytes({0xFF, 0xDA, 0, 8, 1, 1, 0x00, 0, 63, 0});  // scan
}

// The last block repeats up to `count`.
void Splicer::write_scan(const std::uint8_t* data, std::span<const Block> blocks, std::size_t count) {
  const auto block_at = [&](std::size_t index) { return blocks[std::min(index, blocks.size() - 1)]; };
  std::size_t room = 16;
  for (std::size_t index = 0; index < count; ++index)
    room += (block_at(index).ac_end - block_at(index).ac_begin) / 8 + 3;
  bits_.resize(std::max(bits_.size(), room));
  BitWriter writer(bits_.data());
  int last_dc = 0;
  for (std::size_t index = 0; index < count; ++index) {
    const Block block = block_at(index);
    const int difference = block.dc - last_dc;
    last_dc = block.dc;
    const auto size = static_cast<std::uint32_t>(std::bit_width(static_cast<unsigned>(std::abs(difference))));
    const std::uint64_t magnitude =
        static_cast<unsigned>(difference < 0 ? difference - 1 : difference) & ((1U << size) - 1);
    writer.put((std::uint64_t{size} << size | magnitude) << (64 - kDcCodeBits - size), kDcCodeBits + size);
    for (std::uint32_t from = block.ac_begin; from < block.ac_end; from += 56)
      writer.put(bits_at(data, from), std::min(56U, block.ac_end - from));
  }
  const std::uint8_t* end = writer.finish();
  for (const std::uint8_t* next = bits_.data(); next != end;) {
    const auto* mark = static_cast<const std::uint8_t*>(std::memchr(next, 0xFF, end - next));
    const std::uint8_t* stop = mark != nullptr ? mark + 1 : end;
    file_.insert(file_.end(), next, stop);
    if (mark != nullptr) file_.push_back(0);
    next = stop;
  }
  file_.resize(file_.size() + kFastPathBytes);
}

GreyView Splicer::decode(const JpegLayout& layout, const std::uint8_t* data, std::span<const Block> blocks) {
  const int count = count_of(blocks);
  const int rows = std::min((count - 1) / kUsualColumns + 1, kMaxRows);
  const int columns = (count - 1) / rows + 1;
  write_header(layout, columns, rows);
  write_scan(data, blocks, static_cast<std::size_t>(rows) * columns);
  mosaic_.resize(8 * std::int64_t{columns}, 8 * std::int64_t{rows});
  const bool decoded = jpeg_.read_header(file_) && jpeg_.guarded([&] {
    jpeg_start_decompress(&jpeg_.info);
    jpeg_.read_grey_rows(mosaic_);
  });
  jpeg_abort_decompress(&jpeg_.info);
  if (!decoded) throw ImageError("cannot decode a part of the JPEG: " + std::exchange(jpeg_.message, {}));
  return mosaic_.view();
}

}  // namespace beltscan
