#pragma once

#include <array>

#include "core/recover/patch.h"

namespace beltscan {

// One profile from all the strips of a band, and one from each half of them, as independent witnesses.
struct Merged {
  GreyProfile whole;
  std::array<GreyProfile, 2> halves;
};

enum class Merging : std::uint8_t {
  kConsensus,  // what most strips show: noise and scratches drop out
  kDarkest,    // each stretch from the strips that are darkest there: stitched around glare and voids
};

Merged merge_strips(const Patch& patch, Merging merging);

}  // namespace beltscan
