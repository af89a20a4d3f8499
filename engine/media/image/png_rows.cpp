#include "media/image/png_rows.h"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace beltscan {
namespace {

enum Filter : std::uint8_t { kNone, kSub, kUp, kAverage, kPaeth };

std::uint32_t number_at(Bytes bytes, std::size_t offset) {
  std::uint32_t number = 0;
  for (const std::uint8_t byte : bytes.subspan(offset, 4)) number = number << 8 | byte;
  return number;
}

bool join_data_chunks(Bytes file, std::vector<std::uint8_t>& data) {
  constexpr std::size_t kSignature = 8;
  constexpr std::size_t kFrame = 12;  // length, type and check sum
  data.reserve(file.size());
  for (Bytes rest = file.subspan(kSignature); rest.size() >= kFrame;) {
    const std::size_t size = number_at(rest, 0);
    const bool is_data = std::memcmp(&rest[4], "IDAT", 4) == 0;
    if (!is_data && !data.empty()) return true;
    if (size > rest.size() - kFrame) return false;
    if (is_data && libdeflate_crc32(0, &rest[4], size + 4) != number_at(rest, 8 + size)) return false;
    if (is_data) data.insert(data.end(), &rest[8], &rest[8 + size]);
    rest = rest.subspan(kFrame + size);
  }
  return false;
}

// Of the three, the nearest to left + above - corner; without branches, as noise decides.
int paeth(int left, int above, int corner) {
  const int from_left = std::abs(above - corner);
  const int from_above = std::abs(left - corner);
  const int from_corner = std::abs(left + above - 2 * corner);
  const int other = corner ^ ((corner ^ above) & -static_cast<int>(from_above <= from_corner));
  return other ^ ((other ^ left) & -static_cast<int>(from_left <= std::min(from_above, from_corner)));
}

// One channel at a time, so that the byte before stays in a register.
template <typename Predict>
void unfilter_with(std::span<std::uint8_t> row, const std::uint8_t* above, std::size_t step,
                   const Predict& predict) {
  for (std::size_t channel = 0; channel < step; ++channel) {
    int left = 0;
    int corner = 0;
    for (std::size_t i = channel; i < row.size(); i += step) {
      const int upper = above[i];
      left = (row[i] + predict(left, upper, corner)) & 0xFF;
      row[i] = static_cast<std::uint8_t>(left);
      corner = upper;
    }
  }
}

bool unfilter(std::uint8_t filter, std::span<std::uint8_t> row, const std::uint8_t* above, std::size_t step) {
  if (filter == kSub) unfilter_with(row, above, step, [](int left, int, int) { return left; });
  if (filter == kUp) std::transform(row.begin(), row.end(), above, row.begin(), std::plus<std::uint8_t>());
  if (filter == kAverage)
    unfilter_with(row, above, step, [](int left, int upper, int) { return (left + upper) >> 1; });
  if (filter == kPaeth)
    unfilter_with(row, above, step,
                  [](int left, int upper, int corner) { return paeth(left, upper, corner); });
  return filter <= kPaeth;
}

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
  const std::vector<std::uint8_t> zeros(row_bytes);
  for (int y = 0; y < height; ++y) {
    if (!unfilter(rows.row(y)[0], {rows.row(y) + 1, row_bytes}, y > 0 ? rows.row(y - 1) + 1 : zeros.data(),
                  pixel_bytes))
      return false;
  }
  return true;
}

}  // namespace beltscan
