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
};

// Looks for such a row, with paper at both its ends, in a band whose bars are a few times `scale` pixels
// apart.
std::optional<BarHeights> measure_bar_heights(const Sampler& sampler, const Axes& axes, Interval span,
                                              Interval rise, float scale);

}  // namespace beltscan
