#pragma once

#include <array>

#include "core/quad_point.h"

namespace beltscan {

// The map between two pictures of one flat surface.
struct Homography {
  // What lies beyond the horizon gets this depth, and so goes far away, where no picture has pixels.
  static constexpr float kLeastDepth = 1e-3F;

  std::array<float, 9> rows = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  // The map from a position and an offset on these axes to the place in the picture.
  static Homography of(const Axes& axes) {
    return {{axes.along.x, axes.down.x, axes.origin.x, axes.along.y, axes.down.y, axes.origin.y, 0, 0, 1}};
  }

  [[nodiscard]] Point operator()(Point place) const {
    const float depth = std::max(rows[6] * place.x + rows[7] * place.y + rows[8], kLeastDepth);
    return Point{rows[0] * place.x + rows[1] * place.y + rows[2],
                 rows[3] * place.x + rows[4] * place.y + rows[5]} *
           (1 / depth);
  }
  [[nodiscard]] QuadPoint operator()(QuadPoint places) const {
    const auto times = [&](std::size_t row) {
      return dot(places, {rows[3 * row], rows[3 * row + 1]}) + rows[3 * row + 2];
    };
    return QuadPoint{times(0), times(1)} * (1 / most_of(times(2), Quad{} + kLeastDepth));
  }
  [[nodiscard]] Corners image_of(const Corners& box) const {
    return {(*this)(box[0]), (*this)(box[1]), (*this)(box[2]), (*this)(box[3])};
  }

  // The map that applies `first` and then this one.
  [[nodiscard]] Homography after(const Homography& first) const;
  [[nodiscard]] Homography inverse() const;
};

}  // namespace beltscan
