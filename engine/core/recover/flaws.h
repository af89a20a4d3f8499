#pragma once

#include "core/recover/patch.h"
#include "core/recover/stripes.h"

namespace beltscan {

// What the scanlines of a patch show beyond their merged profile.
struct Flaws {
  float ink = 0;  // how dark the stripes are on the whole, from 0 for paper to 1 for bars
  // How dark other stripes are that adjoin the bars' ends with no paper between, as a share of `ink`.
  float ink_beside = 0;
  float unlike = 0;  // 1 minus the usual correlation of a piece of a scanline with the profile
  float glare = 0;   // the share of the area that is brighter than the paper
  float stray = 0;   // the share of the area that is unlike the profile
};

Flaws measure_flaws(const Patch& patch, const GreyProfile& profile, const Stripes& stripes);

// The contrast of the faintest scanline through the middle half of the bars in `extent`, as a share of the
// strongest one's.
float blankest_scanline(const Patch& patch, Interval extent);

}  // namespace beltscan
