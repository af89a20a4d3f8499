#include "core/scan/sampler.h"

namespace beltscan {
namespace {

// Narrows `span` to where `origin + position * slope` lies between 0 and `size`.
Interval clip_coordinate(Interval span, float origin, float slope, int size) {
  const auto limit = static_cast<float>(size);
  if (std::abs(slope) < 1e-6F) return origin >= 0 && origin <= limit ? span : Interval{};
  const float at_zero = -origin / slope;
  const float at_limit = (limit - origin) / slope;
  return {std::max(span.from, std::min(at_zero, at_limit)), std::min(span.to, std::max(at_zero, at_limit))};
}

}  // namespace

bool Sampler::in_frame(Point point, float inset) const {
  return point.x >= inset && point.y >= inset && point.x <= static_cast<float>(image_->width()) - inset &&
         point.y <= static_cast<float>(image_->height()) - inset;
}

Interval Sampler::clip(const Axes& axes, Interval span, float offset) const {
  const Point origin = axes.at(0, offset);
  return clip_coordinate(clip_coordinate(span, origin.x, axes.along.x, image_->width()), origin.y,
                         axes.along.y, image_->height());
}

bool Sampler::sample(const Scanline& scanline, GreyProfile& profile) const {
  constexpr float kMinSamples = 8;
  const Interval span = clip(scanline.axes, scanline.span, scanline.offset);
  if (span.size() < kMinSamples * scanline.step) return false;
  const int count = static_cast<int>(span.size() / scanline.step) + 1;
  profile.assign(count, light_bars_ ? 255 : 0);
  profile.start = span.from;
  profile.step = scanline.step;
  profile.starts_at_frame_edge = span.from > scanline.span.from;
  profile.ends_at_frame_edge = span.to < scanline.span.to;

  const float half_height = scanline.line_spacing * static_cast<float>(scanline.lines - 1) / 2;
  const Interval bar_extent = Interval{scanline.offset, scanline.offset}.widened(half_height);
  const GreyView& picture = (image_->*fetch_)(scanline.axes.box(span, bar_extent));
  const float weight = (light_bars_ ? -1.F : 1.F) / static_cast<float>(scanline.lines);
  for (int line = 0; line < scanline.lines; ++line) {
    const Point start =
        scanline.axes.at(span.from, bar_extent.from + static_cast<float>(line) * scanline.line_spacing);
    add_line(picture, start, scanline.axes.along * scanline.step, count, weight, profile.data());
  }
  profile.pad();
  return true;
}

void Sampler::sample_line(Point start, Point step, int count, float* values) const {
  const Point end = start + step * static_cast<float>(count - 1);
  std::fill_n(values, count + kVectorSlack, light_bars_ ? 255.F : 0.F);
  add_line((image_->*fetch_)({start, end, end, start}), start, step, count, light_bars_ ? -1.F : 1.F, values);
}

void Sampler::sample_grid(const Axes& grid, int columns, int rows, float* values) const {
  const GreyView& picture =
      (image_->*fetch_)(grid.box({0, static_cast<float>(columns - 1)}, {0, static_cast<float>(rows - 1)}));
  std::fill_n(values, columns * rows, light_bars_ ? 255.F : 0.F);
  add_grid(picture, grid, columns, rows, light_bars_ ? -1.F : 1.F, values);
}

}  // namespace beltscan
