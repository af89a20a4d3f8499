#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/quad_point.h"

namespace beltscan {

// A picture of floats, to draw and filter in.
class Plane {
 public:
  Plane(int width, int height, float value)
      : width_(width), height_(height), values_(static_cast<std::size_t>(width) * height, value) {}

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  float* row(int y) { return &values_[static_cast<std::size_t>(y) * width_]; }
  [[nodiscard]] const float* row(int y) const { return &values_[static_cast<std::size_t>(y) * width_]; }

  // Interpolates between pixels. Outside the plane, its border repeats.
  [[nodiscard]] float at(Point point) const;
  [[nodiscard]] Quad at_each(QuadPoint points) const;

  // Both cover the pixels at their edges in part.
  void fill(Interval xs, Interval ys, float value);
  void stroke(Point from, Point to, float thickness, float value);

  // `taps` is odd in length, and sums to 1.
  void filter_rows(std::span<const float> taps);
  void filter_columns(std::span<const float> taps);

 private:
  int width_;
  int height_;
  std::vector<float> values_;
};

inline float Plane::at(Point point) const {
  const float x = std::min(std::max(point.x - 0.5F, 0.F), static_cast<float>(width_ - 1));
  const float y = std::min(std::max(point.y - 0.5F, 0.F), static_cast<float>(height_ - 1));
  const int left = std::min(static_cast<int>(x), width_ - 2);
  const int top = std::min(static_cast<int>(y), height_ - 2);
  const auto across = [&](const float* line) {
    return line[left] + (line[left + 1] - line[left]) * (x - static_cast<float>(left));
  };
  const float upper = across(row(top));
  return upper + (across(row(top + 1)) - upper) * (y - static_cast<float>(top));
}

[[gnu::always_inline]] inline Quad Plane::at_each(QuadPoint points) const {
  const Quad x = clamped(points.x - 0.5F, 0, static_cast<float>(width_ - 1));
  const Quad y = clamped(points.y - 0.5F, 0, static_cast<float>(height_ - 1));
  const QuadWhole left = wholes_of(least_of(x, Quad{} + static_cast<float>(width_ - 2)));
  const QuadWhole top = wholes_of(least_of(y, Quad{} + static_cast<float>(height_ - 2)));
  const QuadWhole first = top * width_ + left;
  return interpolate(values_.data(), first, first + width_, {x - floats_of(left), y - floats_of(top)});
}

std::vector<float> gaussian_taps(float deviation);
std::vector<float> box_taps(float length);

}  // namespace beltscan
