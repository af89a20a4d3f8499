#pragma once

#include "core/scan/sampler.h"

namespace beltscan {

// Measures the darkest lone line that goes on from a symbol's bars, both above and below them. 0 means that
// there is none, and 1 that it is as dark as the bars. `module` is in pixels.
float measure_streak(const Sampler& sampler, const Corners& box, float module);

}  // namespace beltscan
