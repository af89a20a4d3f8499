#include "lab/pictures.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/geometry.h"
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

Corners PagePicture::outline_of(Corners corners) const {
  for (Point& corner : corners) corner = (corner - origin) * (1 / static_cast<float>(shrink));
  return corners;
}

PagePicture whole_picture(const GreyView& frame, int longest_side) {
  constexpr int kQuality = 80;
  const int shrink = std::max(frame.width, frame.height) / longest_side + 1;
  return {shrunk_jpeg(frame, shrink, kQuality), frame.width / shrink, frame.height / shrink, {}, shrink};
}

PagePicture picture_around(const GreyView& frame, const Corners& box, int longest_side) {
  const float margin = 0.12F * length_of(box) + 16;
  const auto range = [&](float Point::*axis, int size) {
    const auto [least, most] = std::minmax({box[0].*axis, box[1].*axis, box[2].*axis, box[3].*axis});
    const auto inside = [&](float place) {
      return static_cast<int>(std::clamp(place, 0.F, static_cast<float>(size)));
    };
    return std::pair(inside(least - margin), inside(most + margin));
  };
  const auto [left, right] = range(&Point::x, frame.width);
  const auto [top, bottom] = range(&Point::y, frame.height);
  PagePicture picture =
      whole_picture({frame.row(top) + left, right - left, bottom - top, frame.stride}, longest_side);
  picture.origin = {static_cast<float>(left), static_cast<float>(top)};
  return picture;
}

std::string svg_picture(const PagePicture& picture, std::string_view shapes) {
  return fmt::format(R"(<svg viewBox="0 0 {0} {1}"><image width="{0}" height="{1}" href="{2}"/>{3}</svg>)",
                     picture.width, picture.height, data_url(picture.jpeg), shapes);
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
