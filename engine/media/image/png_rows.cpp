#include "media/image/png_rows.h"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace beltscan {
namespace {

enum Filter : std::uint8_t { kNone, kSub, kUp, kAverage, kPaeth };

std::uint32_t big_endian_at(Bytes bytes, std::size_t offset) {
  std::uint32_t number = 0;
  for (const std::uint8_t byte : bytes.subspan(offset, 4)) number = number << 8 | byte;
  return number;
}

bool join_data_chunks(Bytes file, std::vector<std::uint8_t>& data) {
  constexpr std::size_t kSignature = 8;
  constexpr std::size_t kFrame = 12;  // length, type and check sum
  data.reserve(file.size());
  for (Bytes rest = file.subspan(kSignature); rest.size() >= kFrame;) {
    const std::size_t size = big_endian_at(rest, 0);
    const bool is_data = std::memcmp(&rest[4], "IDAT", 4) == 0;
    if (!is_data && !data.empty()) return true;
    if (size > rest.size() - kFrame) return false;
    if (is_data && libdeflate_crc32(0, &rest[4], size + 4) != big_endian_at(rest, 8 + size)) return false;
    if (is_data) data.insert(data.end(), &rest[8], &rest[8 + size]);
    rest = rest.subspan(kFrame + size);
  }
  return false;
}

// A byte depends on those to its left and above it. So a group of rows is unfiltered in step, each a pixel
// behind the one above, with a lane for each.
constexpr int kRowsInStep = 8;
using Lanes = std::int16_t __attribute__((vector_size(2 * kRowsInStep)));

class RowGroup {
 public:
  RowGroup(const std::array<std::uint8_t*, kRowsInStep>& rows, const std::uint8_t* above, std::ptrdiff_t step)
      : rows_(rows), above_(above), step_(step) {
    for (int lane = 0; lane < kRowsInStep; ++lane) filters_[lane] = rows[lane][-1];
  }

  void unfilter(std::ptrdiff_t channel, std::ptrdiff_t pixels) {
    Front front;
    for (std::ptrdiff_t x = 0; x < pixels + kRowsInStep - 1; ++x)
      x >= kRowsInStep - 1 && x < pixels ? advance<false>(front, channel, x, pixels)
                                         : advance<true>(front, channel, x, pixels);
  }

 private:
  struct Front {
    Lanes left{};
    Lanes corner{};
  };

  template <bool kNearEnds>
  void advance(Front& front, std::ptrdiff_t channel, std::ptrdiff_t x, std::ptrdiff_t pixels) const {
    const auto is_inside = [&](int lane) { return !kNearEnds || (x >= lane && x - lane < pixels); };
    const std::ptrdiff_t step = step_;
    std::array<std::uint8_t*, kRowsInStep> bytes{};
    Lanes values{};
#pragma GCC unroll 8
    for (int lane = 0; lane < kRowsInStep; ++lane) {
      if (!is_inside(lane)) continue;
      bytes[lane] = rows_[lane] + channel + (x - lane) * step;
      values[lane] = *bytes[lane];
    }
    const auto [left, corner] = front;
    Lanes upper = __builtin_shufflevector(Lanes{}, left, 7, 8, 9, 10, 11, 12, 13, 14);
    if (is_inside(0)) upper[0] = above_[channel + x * step];
    const auto size = [](Lanes value) { return value > -value ? value : -value; };
    const Lanes from_left = size(upper - corner);
    const Lanes from_upper = size(left - corner);
    const Lanes from_corner = size(left + upper - corner - corner);
    const Lanes paeth = from_left > (from_upper < from_corner ? from_upper : from_corner)
                            ? (from_upper > from_corner ? corner : upper)
                            : left;
    const auto by = [&](std::int16_t filter, Lanes guess) { return guess & (filters_ == filter); };
    const Lanes result =
        (values + (by(kSub, left) | by(kUp, upper) | by(kAverage, (left + upper) >> 1) | by(kPaeth, paeth))) &
        0xFF;
    front = {result, upper};
#pragma GCC unroll 8
    for (int lane = 0; lane < kRowsInStep; ++lane) {
      if (is_inside(lane)) *bytes[lane] = static_cast<std::uint8_t>(result[lane]);
    }
  }

  std::array<std::uint8_t*, kRowsInStep> rows_;
  const std::uint8_t* above_;
  std::ptrdiff_t step_;
  Lanes filters_{};
};

}  // namespace

bool read_png_rows(Bytes file, std::size_t row_bytes, std::size_t pixel_bytes, int height, GreyBuffer& rows) {
  constexpr std::size_t kMostBytes = std::size_t{1} << 28;
  const std::size_t size = (row_bytes + 1) * height;
  std::vector<std::uint8_t> data;
  if (size > kMostBytes || !join_data_chunks(file, data)) return false;
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  rows.resize_unchecked(static_cast<std::int64_t>(row_bytes + 1), height);
  if (!inflater || libdeflate_zlib_decompress(inflater.get(), data.data(), data.size(), rows.row(0), size,
                                              nullptr) != LIBDEFLATE_SUCCESS)
    return false;
  // It also stands for the rows past the last, which have no filter and so stay zero.
  std::vector<std::uint8_t> zeros(row_bytes + 1);
  const auto row_at = [&](int y) { return (y >= 0 && y < height ? rows.row(y) : zeros.data()) + 1; };
  for (int top = 0; top < height; top += kRowsInStep) {
    std::array<std::uint8_t*, kRowsInStep> lines{};
    std::uint8_t highest = kNone;
    for (int lane = 0; lane < kRowsInStep; ++lane) {
      lines[lane] = row_at(top + lane);
      highest = std::max(highest, lines[lane][-1]);
    }
    if (highest > kPaeth) return false;
    const auto step = static_cast<std::ptrdiff_t>(pixel_bytes);
    RowGroup group(lines, row_at(top - 1), step);
    for (std::ptrdiff_t channel = 0; channel < step && highest != kNone; ++channel)
      group.unfilter(channel, static_cast<std::ptrdiff_t>(row_bytes) / step);
  }
  return true;
}

}  // namespace beltscan
