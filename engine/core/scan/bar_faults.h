#pragma once

#include <bitset>

#include "core/scan/edges.h"

namespace beltscan {

// A bit for each of a symbol's first bars, as it is read.
using BarSet = std::bitset<128>;

// Those of the bars from run `first` to run `last` that lack ink: they are far fainter than others as narrow,
// on the same paper, or have a light line inside. `last` may come before `first`.
BarSet find_faulty_bars(const GreyProfile& profile, const Row& row, int first, int last);

}  // namespace beltscan
