#include "batch/fuse/crop.h"

#include <functional>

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
  for (int y = top_; y < within(most, view.height); ++y) {
    const float middle = static_cast<float>(y) + 0.5F;
    const Interval xs = reach_between(area, {middle, middle});
    const int left = within(xs.from, view.width);
    const int right = std::max(left, within(xs.to, view.width));
    rows_.push_back({left, right, pixels_.size()});
    pixels_.insert(pixels_.end(), view.row(y) + left, view.row(y) + right);
  }
}

bool Crop::holds(Point place) const {
  const float y = place.y - 0.5F - static_cast<float>(top_);
  const bool is_among_rows = y >= 0 && y < static_cast<float>(rows_.size()) - 1;
  if (!is_among_rows) return false;
  const Row* row = &rows_[static_cast<std::size_t>(y)];
  return place.x - 0.5F >= static_cast<float>(std::max(row[0].left, row[1].left)) &&
         place.x + 0.5F < static_cast<float>(std::min(row[0].right, row[1].right));
}

float Crop::at(Point place) const {
  const Point from_centres = {place.x - 0.5F, place.y - 0.5F - static_cast<float>(top_)};
  const int x = static_cast<int>(from_centres.x);
  const int y = static_cast<int>(from_centres.y);
  const auto along = [&](const Row& row) {
    const float share = from_centres.x - static_cast<float>(x);
    return share > 0 && x + 1 < row.right ? pixel(x, row) + (pixel(x + 1, row) - pixel(x, row)) * share
                                          : pixel(x, row);
  };
  const float upper = along(rows_[y]);
  return upper + (along(rows_[y + 1]) - upper) * (from_centres.y - static_cast<float>(y));
}

}  // namespace beltscan
