#pragma once

#include "core/scan/sampler.h"

namespace beltscan {

// The darkest lone line that goes on from a symbol's bars, both above and below it: 0 is none, and 1 is as
// dark as the bars. `module` is in pixels.
float measure_streak(const Sampler& sampler, const Corners& box, float module);

}  // namespace beltscan
