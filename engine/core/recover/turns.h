#pragma once

#include <span>
#include <vector>

#include "core/scan/profile.h"

namespace beltscan {

// The samples at which a profile turns by at least `swing`. They are light and dark in turn, and the first
// and the last are light.
std::vector<int> turns_of(std::span<const float> greys, float swing);

// A camera that sharpens puts a bright rim beside each bar, and the paper between two rims then looks like a
// faint bar. This cuts those rims off.
GreyProfile without_rims(GreyProfile profile);

}  // namespace beltscan
