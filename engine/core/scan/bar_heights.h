#pragma once

#include <optional>
#include <vector>

#include "core/scan/edges.h"
#include "core/scan/sampler.h"

namespace beltscan {

// A row of evenly spaced bars of two heights on one baseline, from left to right as they stand.
struct BarHeights {
  std::vector<bool> tall;
  Corners corners;
  float margin = 0;  // how clear the least clear bar is: 1 is exact, and 0 half way between the heights
  float ragged = 0;  // how far the bars' feet are off the baseline, as a share of the two heights' difference
  float clear = 0;   // the share of the bars that have one of the two usual heights
  bool has_quiet_zones = false;
};

// Looks for such a row in a band whose bars are a few times `scale` pixels apart.
std::optional<BarHeights> measure_bar_heights(const Sampler& sampler, const Axes& axes, Interval span,
                                              Interval bar_extent, float scale, float pitch);

}  // namespace beltscan
