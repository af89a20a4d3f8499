#pragma once

#include "core/recover/patch.h"
#include "core/recover/stripes.h"

namespace beltscan {

// What the scanlines of a patch show beyond their merged profile.
struct Flaws {
  float ink = 0;         // how dark the stripes are on the whole, from 0 for paper to 1 for bars
  float ink_beside = 0;  // of other stripes that adjoin the bars' ends with no paper between, against that
  float unlike = 0;      // 1 less the correlation of a scanline with the profile, in a usual window
  float glare = 0;       // shares of the area: brighter than its paper,
  float stray = 0;       // and unlike the profile
};

Flaws measure_flaws(const Patch& patch, const GreyProfile& profile, const Stripes& stripes);

// The least contrast of a scanline through the middle half of the bars in `extent`, against the most.
float blankest_scanline(const Patch& patch, Interval extent);

}  // namespace beltscan
