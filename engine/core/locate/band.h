#pragma once

#include "core/locate/survey.h"
#include "core/locate/tile_map.h"

namespace beltscan {

// Pixels of its level. Of a band so high, next to no cut saw an end.
inline constexpr float kTallerThanCuts = 11.5F;

// Follows a band of bars through `seed`, in short cuts that each find the few rows which agree. That holds on
// to a symbol a few pixels high, beside lettering, where tiles cannot. Its bar_extent, pitch and ink are only
// what the cuts saw.
std::optional<StripedRegion> follow_band(const Seed& seed, const Picture& picture);

}  // namespace beltscan
