#include "canvas.h"

#include <numeric>

#include "core/numbers.h"
#include "media/image/jpeg_writer.h"

namespace beltscan::test {

Point direction_of(float degrees) {
  const float radians = degrees * std::numbers::pi_v<float> / 180;
  return {std::cos(radians), std::sin(radians)};
}

namespace {

Point size_of(const Pattern& pattern) {
  return {static_cast<float>(pattern.width()), static_cast<float>(pattern.height())};
}

}  // namespace

Canvas Canvas::with(const Pattern& pattern, float module, float degrees) {
  const Point along = direction_of(degrees);
  const Point size = (size_of(pattern) + Point{30, 16}) * module;
  Canvas canvas(nearest(std::abs(along.x) * size.x + std::abs(along.y) * size.y),
                nearest(std::abs(along.y) * size.x + std::abs(along.x) * size.y));
  canvas.draw(pattern, canvas.middle(), module, degrees);
  return canvas;
}

Canvas Canvas::of_widths(std::span<const float> widths, float module) {
  Canvas canvas(nearest(std::accumulate(widths.begin(), widths.end(), 0.F) * module), nearest(44 * module));
  float from = 0;
  for (std::size_t run = 0; run < widths.size(); from += widths[run++]) {
    if (run % 2 == 1)
      canvas.plane.fill({from * module, (from + widths[run]) * module}, {7 * module, 37 * module}, 30);
  }
  return canvas;
}

Point Canvas::middle() const {
  return Point{static_cast<float>(plane.width()), static_cast<float>(plane.height())} * 0.5F;
}

void Canvas::draw(const Pattern& pattern, Point middle, float module, float degrees) {
  const Point along = direction_of(degrees) * (1 / module);
  const Point size = size_of(pattern);
  std::vector<const std::vector<bool>*> rows;
  for (const Pattern::Row& row : pattern.rows) rows.insert(rows.end(), row.height, &row.dark);
  const auto place_of = [&](Point pixel) {
    return Point{dot(pixel - middle, along), cross(along, pixel - middle)} + size * 0.5F;
  };
  const auto is_within = [&](Point place, float slack) {
    return place.x >= -slack && place.y >= -slack && place.x < size.x + slack && place.y < size.y + slack;
  };
  const int reach = static_cast<int>(module * (length(size) / 2 + 2));
  const int column = static_cast<int>(middle.x);
  const int line = static_cast<int>(middle.y);
  for (int y = std::max(line - reach, 0); y < std::min(line + reach, plane.height()); ++y) {
    for (int x = std::max(column - reach, 0); x < std::min(column + reach, plane.width()); ++x) {
      const Point pixel = {static_cast<float>(x), static_cast<float>(y)};
      if (!is_within(place_of(pixel), 2)) continue;
      for (const Point part :
           {Point{0.125F, 0.375F}, Point{0.375F, 0.875F}, Point{0.625F, 0.125F}, Point{0.875F, 0.625F}}) {
        const Point place = place_of(pixel + part);
        if (is_within(place, 0) && (*rows[static_cast<int>(place.y)])[static_cast<int>(place.x)])
          plane.row(y)[x] -= 50;
      }
    }
  }
}

void Canvas::blur(float deviation) {
  plane.filter_rows(gaussian_taps(deviation));
  plane.filter_columns(gaussian_taps(deviation));
}

GreyView Canvas::view() {
  // Of the exact size, so that ASan sees any read outside.
  pixels_ = std::vector<std::uint8_t>(static_cast<std::size_t>(plane.width()) * plane.height());
  const float* values = plane.row(0);
  for (std::uint8_t& pixel : pixels_) pixel = static_cast<std::uint8_t>(std::clamp(*values++, 0.F, 255.F));
  return {pixels_.data(), plane.width(), plane.height(), plane.width()};
}

std::string Canvas::jpeg(int quality) {
  const std::vector<std::uint8_t> bytes = compress_jpeg(view(), quality);
  return {bytes.begin(), bytes.end()};
}

FrameResult Canvas::decode(const DecodeOptions& options) {
  return Decoder(options).decode(view());
}

}  // namespace beltscan::test
