#include "lab/pictures.h"

#include <fmt/core.h>

#include "media/image/jpeg_writer.h"

namespace beltscan {

std::vector<std::uint8_t> shrunk_jpeg(const GreyView& picture, int shrink, int quality) {
  const int across = std::min(shrink, picture.width);
  const int down = std::min(shrink, picture.height);
  check_size(across, down);
  GreyBuffer small;
  small.resize(picture.width / across, picture.height / down);
  for (int y = 0; y < small.height(); ++y) {
    for (int x = 0; x < small.width(); ++x) {
      std::int64_t sum = 0;
      for (int part = 0; part < across * down; ++part)
        sum += picture.row(y * down + part / across)[x * across + part % across];
      small.row(y)[x] = static_cast<std::uint8_t>(sum / across / down);
    }
  }
  return compress_jpeg(small.view(), quality);
}

std::string data_url(const std::vector<std::uint8_t>& jpeg) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text = "data:image/jpeg;base64,";
  for (std::size_t first = 0; first < jpeg.size(); first += 3) {
    const std::size_t count = std::min<std::size_t>(3, jpeg.size() - first);
    unsigned group = 0;
    for (std::size_t i = 0; i < 3; ++i) group = group << 8 | (i < count ? jpeg[first + i] : 0);
    for (std::size_t i = 0; i < 4; ++i) text += i <= count ? kDigits[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::string svg_points(const Corners& corners) {
  std::string points;
  for (const Point corner : corners) points += fmt::format("{:.0f},{:.0f} ", corner.x, corner.y);
  return points;
}

}  // namespace beltscan
