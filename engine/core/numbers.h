#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <span>

namespace beltscan {

// A container's size as the index type that the engine uses.
template <typename Container>
constexpr int count_of(const Container& items) {
  return static_cast<int>(std::size(items));
}

// The nearest integer, without lround's call into libm.
inline int nearest(float value) {
  return static_cast<int>(value + std::copysign(0.5F, value));
}

// The value that `share` of the others lie below. Reorders `values`, which must not be empty.
float quantile(std::span<float> values, float share);

inline float median(std::span<float> values) {
  return quantile(values, 0.5F);
}

// Whether neither size is more than `factor` times the other.
inline bool within_factor(float a, float b, float factor) {
  return a <= b * factor && b <= a * factor;
}

// A weighted least-squares line.
class LineFit {
 public:
  void add(double x, double y, double weight = 1) {
    weight_ += weight;
    x_ += weight * x;
    y_ += weight * y;
    xx_ += weight * x * x;
    xy_ += weight * x * y;
  }
  [[nodiscard]] float slope() const {
    const double spread = weight_ * xx_ - x_ * x_;
    return spread > 1e-6 ? static_cast<float>((weight_ * xy_ - x_ * y_) / spread) : 0;
  }
  [[nodiscard]] float at(float x) const {
    return weight_ > 0 ? static_cast<float>((y_ - slope() * x_) / weight_) + slope() * x : 0;
  }

 private:
  double weight_ = 0, x_ = 0, y_ = 0, xx_ = 0, xy_ = 0;
};

}  // namespace beltscan
