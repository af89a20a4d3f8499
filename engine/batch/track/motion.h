#pragma once

#include <optional>

#include "batch/track/thumbnail.h"

namespace beltscan {

// The step by which the picture's moving parts have moved from one frame to the next. Parts that stand still
// are ignored.
struct Motion {
  Point step;  // pixels
  // The share of the changed edges that this step explains: 1 if nothing has changed, 0 if the frames differ
  // in size.
  float agreement = 0;
  bool is_still = false;
  bool abuts = false;             // the frame is the next strip of a line-scan camera, so the step is exact
  std::vector<Point> may_abut{};  // the steps for which the facing sides are alike, but too bare to tell

  // The step of a line-scan camera that is known to go in this direction, if the frames allow one.
  [[nodiscard]] std::optional<Point> abutting_step(Point direction) const;

  [[nodiscard]] bool is_found() const { return agreement >= 0.35F; }
  // Whether the agreement is more than two parcels that look alike would give.
  [[nodiscard]] bool is_plain() const { return agreement >= 0.75F; }
};

// The `expected` step is tried first, and decides where the frames allow several.
Motion measure_motion(const Thumbnail& before, const Thumbnail& after, Point expected);

}  // namespace beltscan
