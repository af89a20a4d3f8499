#pragma once

#include <bitset>

#include "core/scan/edges.h"

namespace beltscan {

// Has a bit for each of a symbol's first 128 bars, in the order of reading.
using BarSet = std::bitset<128>;

// The least depth of the bars, in grey levels, at which faults are looked for. Below it, noise makes bars
// seem faulty. In a symbology with only two widths, that takes more noise.
inline constexpr float kLeastDepth = 40;
inline constexpr float kLeastDepthOfTwoWidths = 18;

// Finds the bars from run `first` to run `last` that lack ink. They are far fainter than equally narrow ones
// on the same paper, or have a light line inside. `last` may come before `first`. If no bar is `least_depth`
// grey levels deep, none is called faulty.
BarSet find_faulty_bars(const GreyProfile& profile, const Row& row, int first, int last, float least_depth);

// How much darker the fainter of the first and the last bar is than what lies outside it, as a share of the
// contrast there. Where a label is torn, a camera's sharpening makes a faint false bar at the rim of the
// cardboard.
float depth_of_outer_bars(const GreyProfile& profile, const Row& row, int first, int last);

}  // namespace beltscan
