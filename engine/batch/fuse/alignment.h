#pragma once

#include "batch/fuse/mosaic.h"

namespace beltscan {

// The views whose bars fit the others' in just one way near to their travel, in their order, with that travel
// made exact along the symbol. There is at least one. `outline` is the symbol's, at no travel.
std::vector<View> align_views(std::span<const View> views, const Corners& outline);

}  // namespace beltscan
