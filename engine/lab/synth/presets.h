#pragma once

#include "lab/synth/random.h"

namespace beltscan {

// Changes `options` to what their preset gives the frame with this index, and returns its tag.
std::string apply_preset(SynthOptions& options, int index, Random& random);

}  // namespace beltscan
