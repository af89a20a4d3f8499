// A BMP is a header of 14 bytes, a second header that begins with its own size, perhaps colour masks and a
// palette, and rows padded to four bytes, the bottom one first unless the height is negative. All is
// little-endian.

#include "media/image/bmp.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

#include "media/image/grey.h"

namespace beltscan {
namespace {

constexpr std::uint32_t kPlain = 0;
constexpr std::uint32_t kRunLength8 = 1;
constexpr std::uint32_t kRunLength4 = 2;
constexpr std::uint32_t kMasked = 3;
constexpr std::size_t kOldHeaderSize = 12;

std::uint32_t number_at(Bytes file, std::size_t offset, std::size_t size) {
  if (offset + size > file.size()) throw ImageError("damaged BMP: the header is cut short");
  std::uint32_t value = 0;
  for (std::size_t i = size; i > 0; --i) value = value << 8 | file[offset + i - 1];
  return value;
}

class Bitmap {
 public:
  explicit Bitmap(Bytes file) {
    const std::size_t header = number_at(file, 14, 4);
    const bool old = header == kOldHeaderSize;
    width = static_cast<std::int32_t>(number_at(file, 18, old ? 2 : 4));
    const std::int64_t signed_height =
        static_cast<std::int32_t>(old ? number_at(file, 20, 2) : number_at(file, 22, 4));
    height = std::abs(signed_height);
    bottom_up_ = signed_height > 0;
    depth_ = static_cast<int>(number_at(file, old ? 24 : 28, 2));
    compression_ = old ? kPlain : number_at(file, 30, 4);
    const bool direct = depth_ == 16 || depth_ == 24 || depth_ == 32;
    const bool indexed = depth_ <= 8 && std::has_single_bit(static_cast<unsigned>(depth_));
    if ((!direct && !indexed) || compression_ > kMasked ||
        (is_run_length() && depth_ != (compression_ == kRunLength8 ? 8 : 4))) {
      throw ImageError(fmt::format("unsupported BMP: {} bits a pixel, compression {}", depth_, compression_));
    }
    if (depth_ == 16) masks_ = {0x7C00, 0x03E0, 0x001F, 0};
    for (std::size_t i = 0; compression_ == kMasked && i < (header >= 56 ? 4 : 3); ++i)
      masks_[i] = number_at(file, 54 + 4 * i, 4);
    const std::size_t start = std::min<std::size_t>(number_at(file, 10, 4), file.size());
    const std::size_t entry = old ? 3 : 4;
    for (std::size_t i = 0, at = 14 + header; i < palette_.size() && at + entry <= start; ++i, at += entry) {
      palette_[i] = static_cast<std::uint8_t>(luma(file[at + 2], file[at + 1], file[at]));
    }
    is_grey_ramp_ = depth_ == 8;
    for (std::size_t i = 0; i < palette_.size(); ++i) is_grey_ramp_ = is_grey_ramp_ && palette_[i] == i;
    data_ = file.subspan(start);
    if (masks_[3] != 0 && direct && width > 0 && !has_any_alpha()) masks_[3] = 0;
  }

  [[nodiscard]] bool is_run_length() const {
    return compression_ == kRunLength8 || compression_ == kRunLength4;
  }
  [[nodiscard]] std::int64_t whole_rows() const { return std::min(height, std::ssize(data_) / stride()); }

  void read_rows(GreyBuffer& grey) const {
    for (std::int64_t y = 0; y < whole_rows(); ++y) read_row(&data_[y * stride()], row_of(grey, y));
    for (std::int64_t y = whole_rows(); y < height; ++y) std::fill_n(row_of(grey, y), width, 0);
  }

  // False if the data ends before its end mark.
  bool read_runs(GreyBuffer& grey) const {
    std::fill(grey.row(0), grey.row(grey.height()), 255);
    std::int64_t x = 0;
    std::int64_t y = 0;
    for (std::size_t at = 0; at + 2 <= data_.size() && y < height;) {
      const std::size_t count = data_[at];
      const std::size_t code = data_[at + 1];
      at += 2;
      const std::size_t literal_bytes = count == 0 && code > 2 ? (code * depth_ + 15) / 16 * 2 : 0;
      if (count == 0 && code == 1) return true;
      if (at + (count == 0 && code == 2 ? 2 : literal_bytes) > data_.size()) return false;
      for (std::size_t i = 0; i < (literal_bytes > 0 ? code : count) && x < width; ++i) {
        row_of(grey, y)[x++] =
            palette_[literal_bytes > 0 ? packed_sample(&data_[at], i, depth_)
                                       : packed_sample(&data_[at - 1], i % (8 / depth_), depth_)];
      }
      at += literal_bytes;
      if (count == 0 && code == 0) {
        x = 0;
        ++y;
      } else if (count == 0 && code == 2) {
        x += data_[at];
        y += data_[at + 1];
        at += 2;
      }
    }
    return y >= height;
  }

  std::int64_t width = 0;
  std::int64_t height = 0;

 private:
  [[nodiscard]] std::int64_t stride() const { return (width * depth_ + 31) / 32 * 4; }
  std::uint8_t* row_of(GreyBuffer& grey, std::int64_t y) const {
    return grey.row(static_cast<int>(bottom_up_ ? height - 1 - y : y));
  }

  [[nodiscard]] std::uint32_t channel(std::uint32_t pixel, std::size_t index) const {
    const std::uint32_t mask = masks_[index];
    return mask == 0 ? 255 : static_cast<std::uint32_t>(std::uint64_t{pixel & mask} * 255 / mask);
  }

  [[nodiscard]] bool has_any_alpha() const {
    const auto bytes = static_cast<std::size_t>(depth_ / 8);
    for (std::int64_t y = 0; y < whole_rows(); ++y) {
      for (std::int64_t x = 0; x < width; ++x) {
        if ((number_at(data_, y * stride() + x * bytes, bytes) & masks_[3]) != 0) return true;
      }
    }
    return false;
  }

  void read_row(const std::uint8_t* source, std::uint8_t* row) const {
    if (is_grey_ramp_) {
      std::copy_n(source, width, row);
    } else if (depth_ <= 8) {
      for (std::int64_t x = 0; x < width; ++x) row[x] = palette_[packed_sample(source, x, depth_)];
    } else if (depth_ > 16 && compression_ == kPlain) {
      for (std::int64_t x = 0; x < width; ++x, source += depth_ / 8)
        row[x] = static_cast<std::uint8_t>(luma(source[2], source[1], source[0]));
    } else {
      const auto bytes = static_cast<std::size_t>(depth_ / 8);
      for (std::int64_t x = 0; x < width; ++x, source += bytes) {
        const std::uint32_t pixel = number_at({source, bytes}, 0, bytes);
        row[x] = static_cast<std::uint8_t>(
            on_white(luma(channel(pixel, 0), channel(pixel, 1), channel(pixel, 2)), channel(pixel, 3), 255));
      }
    }
  }

  Bytes data_;
  bool bottom_up_ = true;
  bool is_grey_ramp_ = false;
  int depth_ = 0;
  std::uint32_t compression_ = kPlain;
  std::array<std::uint32_t, 4> masks_{};  // red, green, blue and alpha
  std::array<std::uint8_t, 256> palette_{};
};

}  // namespace

PageInfo load_bmp(Bytes file, GreyBuffer& grey) {
  const Bitmap bitmap(file);
  check_size(bitmap.width, bitmap.height);
  if (!bitmap.is_run_length() && bitmap.whole_rows() == 0)
    throw ImageError("damaged BMP: the file is cut short");
  grey.resize(bitmap.width, bitmap.height);
  if (!bitmap.is_run_length()) bitmap.read_rows(grey);
  const bool whole = bitmap.is_run_length() ? bitmap.read_runs(grey) : bitmap.whole_rows() == bitmap.height;
  return {.warning = whole ? "" : "damaged BMP: the file is cut short"};
}

}  // namespace beltscan
