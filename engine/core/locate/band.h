#pragma once

#include "core/locate/survey.h"
#include "core/locate/tile_map.h"

namespace beltscan {

// A cut has only a few rows. If a band's cuts measure this height, in pixels of its level, nearly all of them
// lay wholly inside the bars, so the bars may be far higher.
inline constexpr float kTallerThanCuts = 11.5F;

// Follows a band of bars from `seed` in both directions, by short cuts that each find the few rows which
// agree. That keeps hold of a symbol that is a few pixels high and stands beside lettering, where tiles
// cannot. The height, pitch and ink of the result are only what the cuts saw.
std::optional<StripedRegion> follow_band(const Seed& seed, const Picture& picture);

}  // namespace beltscan
