#pragma once

#include "batch/track/thumbnail.h"

namespace beltscan {

// How what moves has moved from one frame to the next. What stands still in the picture has no say.
struct Motion {
  Point step;  // pixels
  // The share of the changed edges that this step explains: 1 if nothing has changed, 0 if the frames differ
  // in size.
  float agreement = 0;
  bool is_still = false;

  [[nodiscard]] bool is_found() const { return agreement >= 0.35F; }
  // Beyond what two parcels that look alike would give.
  [[nodiscard]] bool is_plain() const { return agreement >= 0.75F; }
};

// `expected` is tried first, and settles what the frames leave open.
Motion measure_motion(const Thumbnail& before, const Thumbnail& after, Point expected);

// Of two frames of one size, along the middle of `outline`.
bool is_unchanged(const Thumbnail& before, const Thumbnail& after, const Corners& outline);

}  // namespace beltscan
