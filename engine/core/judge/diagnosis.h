#pragma once

#include "beltscan/result.h"
#include "core/judge/rules.h"
#include "core/recover/flaws.h"
#include "core/scan/bar_heights.h"

namespace beltscan {

bool is_blurred(const Stripes& stripes);
// Such blur widens the pitch, and darkens the spaces, until the other measures mean little. `step` is the
// pixels between samples.
bool is_smeared(const Stripes& stripes, float step);

// Whether a gap in them is wide enough to be the quiet zones of two symbols in a row.
bool may_be_several(const Stripes& stripes);

// The likeliest cause of a no-read, from the picture alone.
Reason diagnose(const Patch& patch, const Stripes& stripes, const Flaws& flaws, const Sampler& sampler);
// The same once it is known whether bars have gaps over their whole height.
Reason diagnose_print(Reason seen, const Stripes& stripes, const Flaws& flaws, bool has_gaps);
// The same once reading has failed. A blot too narrow to see spoils one character alone.
Reason diagnose_refusal(Reason seen, const Verdict& refusal);
Reason diagnose_comb(const BarHeights& bars, const Verdict& refusal, const Sampler& sampler);

}  // namespace beltscan
