#pragma once

#include "core/scan/sampler.h"

namespace beltscan {

// The two ends of one bar.
struct BarEnds {
  Point top;
  Point bottom;
};

// Follows the bars in `window` up and down from the line through the origin, for as long as they look the
// same, and returns the ends of the bar at `anchor`. `module` is in pixels.
BarEnds follow_bars(const Sampler& sampler, const Axes& axes, Interval window, float anchor, float module);

// The corners of the symbol that the line through the origin crosses in `span`.
Corners trace_outline(const Sampler& sampler, const Axes& axes, Interval span, float module);

}  // namespace beltscan
