#include "batch/fuse/crop.h"

#include <functional>

#include "core/numbers.h"

namespace beltscan {
namespace {

// Pixels.
constexpr float kBeyondEnds = 70;
constexpr float kBeyondSides = 14;
constexpr float kHighest = 150;  // higher bars add little but memory

int within(float place, int size) {
  return static_cast<int>(std::clamp(place, 0.F, static_cast<float>(size)));
}

}  // namespace

Corners Crop::surroundings_of(const Corners& outline) {
  const float length = length_of(outline);
  return axes_of(outline).box(Interval{}.widened(length / 2 + kBeyondEnds + length / 8),
                              Interval{}.widened(std::min(height_of(outline), kHighest) / 2 + kBeyondSides));
}

Crop::Crop(Image& frame, const Corners& seen) {
  const Corners area = surroundings_of(seen);
  const GreyView& view = frame.pixels(area);
  const auto [least, most] = range_over(area, std::mem_fn(&Point::y));
  top_ = within(least, view.height);
  struct Row {
    int left;
    int right;  // past the last
    int origin;
  } above{};
  for (int y = top_; y < within(most, view.height); ++y) {
    const float middle = static_cast<float>(y) + 0.5F;
    const Interval xs = reach_between(area, {middle, middle});
    const int left = within(xs.from, view.width);
    const int right = std::max(left, within(xs.to, view.width));
    const int origin = count_of(pixels_) - left;
    if (y > top_)
      gaps_.push_back({std::max(above.left, left), std::min(above.right, right) - 1, above.origin, origin});
    above = {left, right, origin};
    pixels_.insert(pixels_.end(), view.row(y) + left, view.row(y) + right);
  }
}

}  // namespace beltscan
