#pragma once

#include "beltscan/result.h"
#include "core/judge/rules.h"
#include "core/recover/flaws.h"
#include "core/scan/bar_heights.h"

namespace beltscan {

bool is_blurred(const Stripes& stripes);

// The likeliest cause of a no-read, from the picture alone.
Reason diagnose(const Patch& patch, const Stripes& stripes, const Flaws& flaws, const Sampler& sampler);
Reason diagnose_comb(const BarHeights& bars, const Verdict& refusal, const Sampler& sampler);

}  // namespace beltscan
