#pragma once

#include <array>

#include "core/geometry.h"

namespace beltscan {

// The covariance of two quantities.
struct Covariance {
  float xx = 0;
  float xy = 0;
  float yy = 0;

  // The covariance of an error along `direction` alone, whose length is the standard deviation.
  static Covariance along(Point direction) {
    return {direction.x * direction.x, direction.x * direction.y, direction.y * direction.y};
  }
  // The covariance of an error with the same standard deviation in every direction.
  static Covariance round(float deviation) { return {square(deviation), 0, square(deviation)}; }

  Covariance operator+(const Covariance& other) const {
    return {xx + other.xx, xy + other.xy, yy + other.yy};
  }
  Covariance operator*(float factor) const { return {xx * factor, xy * factor, yy * factor}; }
  [[nodiscard]] float determinant() const { return xx * yy - xy * xy; }

  // The squared Mahalanobis distance of an error.
  [[nodiscard]] float distance_of(Point error) const {
    return (yy * square(error.x) - 2 * xy * error.x * error.y + xx * square(error.y)) / determinant();
  }
};

// Two quantities that are known roughly.
struct Estimate {
  Point mean;
  Covariance covariance;
};

// A Kalman filter for two quantities that change at a nearly constant rate. It holds how much they have
// changed since the last measurement, so that its numbers stay small.
class KalmanFilter {
 public:
  KalmanFilter() = default;
  KalmanFilter(const Covariance& value, const Estimate& rate);

  // `acceleration` is the covariance that the rate gains in one unit of time.
  void predict(float time, const Covariance& acceleration);
  // Takes in a measurement of the change, and counts from that measurement on.
  void update(const Estimate& measured);

  [[nodiscard]] Estimate change() const { return part(0); }
  [[nodiscard]] Estimate rate() const { return part(2); }

 private:
  [[nodiscard]] Estimate part(std::size_t first) const;

  // Plain arrays keep Eigen out of this header.
  std::array<double, 4> state_{};
  std::array<double, 16> covariance_{};
};

}  // namespace beltscan
