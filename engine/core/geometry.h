#pragma once

#include <algorithm>
#include <cmath>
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

// A quarter turn clockwise on the screen: from a symbol's axis, it points down its bars.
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
inline Corners upside_down(const Corners& box) {
  return {box[2], box[3], box[0], box[1]};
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

// A symbol's own coordinates, in pixels. Under perspective the two directions are not at right angles.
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
  [[nodiscard]] Corners box(Interval span, Interval rise) const {
    return {at(span.from, rise.from), at(span.to, rise.from), at(span.to, rise.to), at(span.from, rise.to)};
  }
};

}  // namespace beltscan
