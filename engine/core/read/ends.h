#pragma once

#include "core/judge/found.h"
#include "core/judge/verdict.h"
#include "core/scan/sampler.h"

// Measures the greys at both ends of a reading, for judge_paper and for judge_tear.
namespace beltscan {

Verdict weigh_paper(const Found& found, const Sampler& sampler);
Verdict weigh_tears(const Found& found, const Sampler& sampler);

}  // namespace beltscan
