#pragma once

#include <optional>

#include "batch/track/thumbnail.h"

namespace beltscan {

// How what moves has moved from one frame to the next. What stands still in the picture has no say.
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
  // Beyond what two parcels that look alike would give.
  [[nodiscard]] bool is_plain() const { return agreement >= 0.75F; }
};

// `expected` is tried first, and settles what the frames leave open.
Motion measure_motion(const Thumbnail& before, const Thumbnail& after, Point expected);

}  // namespace beltscan
