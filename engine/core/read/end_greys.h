#pragma once

#include "core/judge/reading.h"
#include "core/scan/sampler.h"

namespace beltscan {

// Measures whether what lies beyond both ends of a reading is its own paper. With `may_be_torn`, it also
// looks for what tells a true end from a tear, or from glare.
void measure_ends(Reading& reading, bool may_be_torn, const Sampler& sampler);

}  // namespace beltscan
