#include "batch/fuse/homography.h"

#include <Eigen/Core>
#include <Eigen/LU>

namespace beltscan {
namespace {

using RowMatrix = Eigen::Matrix<float, 3, 3, Eigen::RowMajor>;

Eigen::Matrix3d matrix_of(const Homography& map) {
  return Eigen::Map<const RowMatrix>(map.rows.data()).cast<double>();
}

Homography homography_of(const Eigen::Matrix3d& matrix) {
  Homography map;
  Eigen::Map<RowMatrix>(map.rows.data()) = matrix.cast<float>();
  return map;
}

}  // namespace

Homography Homography::after(const Homography& first) const {
  return homography_of(matrix_of(*this) * matrix_of(first));
}

Homography Homography::inverse() const {
  return homography_of(matrix_of(*this).inverse());
}

}  // namespace beltscan
