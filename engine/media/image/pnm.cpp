// PBM, PGM and PPM: "P" and a digit, then width, height and (but for PBM) the value of white as text, among
// blanks and # comments. The samples follow as text in P1 to P3, and in binary, highest byte first, in P4 to
// P6.

#include "media/image/pnm.h"

#include <algorithm>
#include <cctype>
#include <optional>
#include <utility>
#include <vector>

#include "media/image/grey.h"

namespace beltscan {
namespace {

class Samples {
 public:
  explicit Samples(Bytes file) : file_(file), kind_(file[1] - '0') {
    width = header_number();
    height = header_number();
    white = is_bitmap() ? 1 : header_number();
    if (white < 1 || white > 65535)
      throw ImageError("damaged PGM: the value of white is not from 1 to 65535");
    check_size(width, height);
    // One blank ends the header. Windows programs write two, which shows in the file's size.
    const bool crlf = next_ + 1 < file.size() && file[next_] == '\r' && file[next_ + 1] == '\n' &&
                      std::ssize(rest()) == 2 + row_bytes() * height;
    next_ = std::min(next_ + (crlf ? 2 : 1), file.size());
  }

  [[nodiscard]] Bytes rest() const { return file_.subspan(next_); }
  [[nodiscard]] bool is_plain_grey() const { return kind_ == 5 && white == 255; }

  // False if the file ends first.
  bool read_row(std::uint16_t* row) {
    if (kind_ > 3 && std::ssize(rest()) < row_bytes()) return false;
    if (kind_ == 5 && white > 255) {
      const std::uint8_t* bytes = &file_[std::exchange(next_, next_ + row_bytes())];
      for (std::int64_t x = 0; x < width; ++x)
        row[x] = std::min(static_cast<std::uint16_t>(bytes[2 * x] << 8 | bytes[2 * x + 1]),
                          static_cast<std::uint16_t>(white));
      return true;
    }
    std::array<std::uint32_t, 3> pixel{};
    for (std::int64_t x = 0; x < width; ++x) {
      for (int channel = 0; channel < channels(); ++channel) {
        const auto sample = kind_ > 3 ? packed_sample(&file_[next_], x * channels() + channel, depth())
                                      : text_number(is_bitmap() ? 1 : 9);
        if (!sample) return false;
        pixel[channel] = std::min<std::uint32_t>(*sample, white);
      }
      const std::uint32_t value = channels() == 3 ? luma(pixel[0], pixel[1], pixel[2]) : pixel[0];
      row[x] =
          static_cast<std::uint16_t>(white > 255 ? value : (is_bitmap() ? 1 - value : value) * 255 / white);
    }
    if (kind_ > 3) next_ += row_bytes();
    return true;
  }

  // No more rows than this can be in the file.
  [[nodiscard]] std::int64_t most_rows() const {
    return std::min(height, std::ssize(rest()) / (kind_ > 3 ? row_bytes() : width));
  }

  std::int64_t width = 0;
  std::int64_t height = 0;
  std::uint32_t white = 1;

 private:
  [[nodiscard]] bool is_bitmap() const { return kind_ % 3 == 1; }
  [[nodiscard]] int channels() const { return kind_ % 3 == 0 ? 3 : 1; }
  [[nodiscard]] int depth() const { return is_bitmap() ? 1 : 8 << static_cast<int>(white > 255); }
  [[nodiscard]] std::int64_t row_bytes() const { return (width * channels() * depth() + 7) / 8; }

  std::optional<std::uint32_t> text_number(int most_digits) {
    for (bool comment = false;
         next_ < file_.size() && (comment || file_[next_] == '#' || std::isspace(file_[next_]) != 0);
         ++next_) {
      comment = file_[next_] == '#' || (comment && file_[next_] != '\n' && file_[next_] != '\r');
    }
    std::optional<std::uint32_t> value;
    for (; most_digits > 0 && next_ < file_.size() && std::isdigit(file_[next_]) != 0; --most_digits)
      value = 10 * value.value_or(0) + (file_[next_++] - '0');
    return value;
  }

  std::uint32_t header_number() {
    const auto value = text_number(9);
    if (!value) throw ImageError("damaged PGM: the header lacks a number");
    return *value;
  }

  Bytes file_;
  int kind_;
  std::size_t next_ = 2;
};

}  // namespace

std::optional<GreyView> view_of_pgm(Bytes file) {
  const Samples samples(file);
  if (!samples.is_plain_grey() || samples.most_rows() < samples.height) return std::nullopt;
  return GreyView{samples.rest().data(), static_cast<int>(samples.width), static_cast<int>(samples.height),
                  samples.width};
}

PageInfo load_pnm(Bytes file, GreyBuffer& grey) {
  constexpr const char* kCutShort = "damaged PGM: the file is cut short";
  Samples samples(file);
  std::int64_t rows = samples.most_rows();
  if (rows == 0) throw ImageError(kCutShort);
  grey.resize(samples.width, samples.height);
  if (samples.is_plain_grey()) {
    std::copy_n(samples.rest().begin(), rows * samples.width, grey.row(0));
  } else {
    std::vector<std::uint16_t> values(rows * samples.width);
    const std::int64_t most = std::exchange(rows, 0);
    while (rows < most && samples.read_row(&values[rows * samples.width])) ++rows;
    if (rows == 0) throw ImageError(kCutShort);
    narrow_to_8_bits(values, grey);
  }
  std::fill(grey.row(static_cast<int>(rows)), grey.row(grey.height()), 0);
  return {.warning = rows < samples.height ? kCutShort : ""};
}

}  // namespace beltscan
