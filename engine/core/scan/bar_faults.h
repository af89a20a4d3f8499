#pragma once

#include <bitset>

#include "core/scan/edges.h"

namespace beltscan {

// A bit for each of a symbol's first bars, as it is read.
using BarSet = std::bitset<128>;

// Grey levels. Below these, noise makes bars seem faulty; among bars of only two widths, it takes more noise.
inline constexpr float kLeastDepth = 40;
inline constexpr float kLeastDepthOfTwoWidths = 18;

// Those of the bars from run `first` to run `last` that lack ink: they are far fainter than others as narrow,
// on the same paper, or have a light line inside. `last` may come before `first`. A symbol with no bar as
// deep as `least_depth` grey levels has none.
BarSet find_faulty_bars(const GreyProfile& profile, const Row& row, int first, int last, float least_depth);

// How much darker the fainter of the first and the last bar is than what lies outside it, as a share of the
// contrast there. Sharpening makes a faint bar of the rim of cardboard, where a label is torn.
float depth_of_outer_bars(const GreyProfile& profile, const Row& row, int first, int last);

}  // namespace beltscan
