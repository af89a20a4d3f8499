#pragma once

#include "beltscan/result.h"
#include "core/recover/patch.h"
#include "core/recover/stripes.h"

namespace beltscan {

bool is_blurred(const Stripes& stripes);

// The likeliest cause of a no-read, from the picture alone.
Reason diagnose(const Patch& patch, const GreyProfile& profile, const Stripes& stripes,
                const Sampler& sampler);

}  // namespace beltscan
