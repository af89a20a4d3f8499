#pragma once

#include <span>
#include <vector>

#include "core/geometry.h"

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

std::vector<float> gaussian_taps(float deviation);
std::vector<float> box_taps(float length);

}  // namespace beltscan
