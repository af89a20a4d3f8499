#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "beltscan/result.h"

namespace beltscan {

inline Point operator+(Point a, Point b) {
  return {a.x + b.x, a.y + b.y};
}
inline Point operator-(Point a, Point b) {
  return {a.x - b.x, a.y - b.y};
}
inline Point operator-(Point a) {
  return {-a.x, -a.y};
}
inline Point operator*(Point a, float scale) {
  return {a.x * scale, a.y * scale};
}
inline float dot(Point a, Point b) {
  return a.x * b.x + a.y * b.y;
}
inline float cross(Point a, Point b) {
  return a.x * b.y - a.y * b.x;
}
inline float length(Point a) {
  return std::sqrt(dot(a, a));
}
inline Point between(Point a, Point b, float share) {
  return a + (b - a) * share;
}
inline float square(float value) {
  return value * value;
}

inline Point unit(Point a) {
  const float size = length(a);
  return size > 0 ? a * (1 / size) : Point{1, 0};
}

// Turns a vector a quarter turn clockwise on the screen. That takes a symbol's axis to the direction down its
// bars.
inline Point turned(Point a) {
  return {-a.y, a.x};
}

inline float degrees_of(Point direction) {
  const double degrees = std::atan2(double{direction.y}, double{direction.x}) * 180 / std::numbers::pi;
  return static_cast<float>(degrees < 0 ? degrees + 360 : degrees);
}

inline Point centre_of(const Corners& box) {
  return (box[0] + box[1] + box[2] + box[3]) * 0.25F;
}
inline Point axis_of(const Corners& box) {
  return unit(box[1] - box[0] + box[2] - box[3]);
}
inline float length_of(const Corners& box) {
  return length(box[1] - box[0] + box[2] - box[3]) / 2;
}
inline float height_of(const Corners& box) {
  return length(box[3] - box[0] + box[2] - box[1]) / 2;
}
// How many times higher the box is at one end than at the other.
inline float wedge_of(const Corners& box) {
  const auto [lower, higher] = std::minmax({length(box[3] - box[0]), length(box[2] - box[1])});
  return higher / std::max(lower, 0.01F);
}
inline Corners upside_down(const Corners& box) {
  return {box[2], box[3], box[0], box[1]};
}

inline Corners moved(const Corners& box, Point by) {
  return {box[0] + by, box[1] + by, box[2] + by, box[3] + by};
}

inline Corners widened(const Corners& box, float margin) {
  const Point along = axis_of(box) * margin;
  const Point down = turned(along);
  return {box[0] - along - down, box[1] + along - down, box[2] + along + down, box[3] - along + down};
}

// Whether `point` is inside the clockwise `box`, or at most `slack` pixels outside.
inline bool contains(const Corners& box, Point point, float slack = 0) {
  for (std::size_t side = 0; side < box.size(); ++side) {
    const Point from = box[side];
    if (cross(unit(box[(side + 1) % box.size()] - from), point - from) < -slack) return false;
  }
  return true;
}

inline bool share_a_centre(const Corners& a, const Corners& b) {
  return contains(a, centre_of(b)) || contains(b, centre_of(a));
}

struct Interval {
  float from = 0;
  float to = 0;

  [[nodiscard]] float size() const { return to - from; }
  [[nodiscard]] float middle() const { return (from + to) / 2; }
  [[nodiscard]] float at(float share) const { return from + share * size(); }
  [[nodiscard]] Interval shifted(float by) const { return {from + by, to + by}; }
  [[nodiscard]] Interval widened(float margin) const { return {from - margin, to + margin}; }
  [[nodiscard]] Interval joined(Interval other) const {
    return {std::min(from, other.from), std::max(to, other.to)};
  }
  [[nodiscard]] float overlap(Interval other) const {
    return std::min(to, other.to) - std::max(from, other.from);
  }
};

// The least and the greatest value that `measure` gives at the corners. Unlike std::minmax, it does not
// branch.
template <typename Measure>
Interval range_over(const Corners& box, const Measure& measure) {
  const std::array values = {measure(box[0]), measure(box[1]), measure(box[2]), measure(box[3])};
  return {std::min(std::min(values[0], values[1]), std::min(values[2], values[3])),
          std::max(std::max(values[0], values[1]), std::max(values[2], values[3]))};
}

// The range of x that the sides of `area` cover within a range of y. If they do not reach into that range,
// the result's `from` is above its `to`.
inline Interval reach_between(const Corners& area, Interval ys) {
  Interval xs = {std::numeric_limits<float>::max(), std::numeric_limits<float>::lowest()};
  for (std::size_t side = 0; side < area.size(); ++side) {
    Point upper = area[side];
    Point lower = area[(side + 1) % area.size()];
    if (upper.y > lower.y) std::swap(upper, lower);
    if (lower.y < ys.from || upper.y > ys.to) continue;
    const auto x_at = [&](float y) {
      return upper.x + (lower.x - upper.x) * (y - upper.y) / (lower.y - upper.y);
    };
    const float first = upper.y < ys.from ? x_at(ys.from) : upper.x;
    const float last = lower.y > ys.to ? x_at(ys.to) : lower.x;
    xs = xs.joined({std::min(first, last), std::max(first, last)});
  }
  return xs;
}

// A symbol's own coordinates, in pixels. A position is measured from start to stop, and an offset down the
// bars. Under perspective the two directions are not at right angles.
struct Axes {
  Point origin;
  Point along;  // across the bars
  Point down;   // along the bars

  [[nodiscard]] Point at(float position, float offset) const {
    return origin + along * position + down * offset;
  }
  [[nodiscard]] float position_of(Point point) const {
    return cross(point - origin, down) / cross(along, down);
  }
  [[nodiscard]] float offset_of(Point point) const {
    return cross(along, point - origin) / cross(along, down);
  }
  [[nodiscard]] Corners box(Interval span, Interval bar_extent) const {
    return {at(span.from, bar_extent.from), at(span.to, bar_extent.from), at(span.to, bar_extent.to),
            at(span.from, bar_extent.to)};
  }
};

inline Axes axes_of(const Corners& box) {
  return {centre_of(box), axis_of(box), unit(box[3] - box[0] + box[2] - box[1])};
}

// The positions and the offsets that an outline covers in some Axes.
struct Extent {
  Interval span;
  Interval bar_extent;
};

inline Extent extent_in(const Axes& axes, const Corners& box) {
  return {range_over(box, [&](Point corner) { return axes.position_of(corner); }),
          range_over(box, [&](Point corner) { return axes.offset_of(corner); })};
}

}  // namespace beltscan
