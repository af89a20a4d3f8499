#include "batch/track/kalman.h"

#include <Eigen/Core>
#include <Eigen/LU>

namespace beltscan {
namespace {

using Eigen::Matrix2d;
using Eigen::Matrix4d;
using Eigen::Vector2d;
using StateMap = Eigen::Map<Eigen::Vector4d>;
using CovarianceMap = Eigen::Map<Matrix4d>;

Matrix2d matrix_of(const Covariance& covariance) {
  Matrix2d matrix;
  matrix << covariance.xx, covariance.xy, covariance.xy, covariance.yy;
  return matrix;
}

}  // namespace

KalmanFilter::KalmanFilter(const Covariance& value, const Estimate& rate)
    : state_{0, 0, rate.mean.x, rate.mean.y} {
  CovarianceMap covariance(covariance_.data());
  covariance.topLeftCorner<2, 2>() = matrix_of(value);
  covariance.bottomRightCorner<2, 2>() = matrix_of(rate.covariance);
}

void KalmanFilter::predict(float time, const Covariance& acceleration) {
  const double span = time;
  Matrix4d transition = Matrix4d::Identity();
  transition(0, 2) = transition(1, 3) = span;
  const Matrix2d gained = matrix_of(acceleration) * span;
  Matrix4d noise;
  noise << gained * (span * span / 3), gained * (span / 2), gained * (span / 2), gained;
  StateMap state(state_.data());
  CovarianceMap covariance(covariance_.data());
  state = transition * state;
  covariance = transition * covariance * transition.transpose() + noise;
}

void KalmanFilter::update(const Estimate& measured) {
  StateMap state(state_.data());
  CovarianceMap covariance(covariance_.data());
  const Matrix2d innovation = covariance.topLeftCorner<2, 2>() + matrix_of(measured.covariance);
  const Eigen::Matrix<double, 4, 2> gain = covariance.leftCols<2>() * innovation.inverse();
  state.head<2>() -= Vector2d(measured.mean.x, measured.mean.y);
  state -= (gain * state.head<2>()).eval();
  covariance -= gain * innovation * gain.transpose();
}

Estimate KalmanFilter::part(std::size_t first) const {
  const auto at = [&](std::size_t row, std::size_t column) {
    return static_cast<float>(covariance_[4 * (first + row) + first + column]);
  };
  return {{static_cast<float>(state_[first]), static_cast<float>(state_[first + 1])},
          {at(0, 0), at(0, 1), at(1, 1)}};
}

}  // namespace beltscan
