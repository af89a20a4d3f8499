#pragma once

#include "core/judge/rules.h"
#include "core/locate/track.h"
#include "core/recover/patch.h"
#include "core/recover/stripes.h"

// Whether a candidate is worth the next stage's work.
namespace beltscan {

Verdict triage_region(const Region& region);
Verdict triage_line(const Region& region, const Track& stripes);
// Whether a further line through the region could change what `triage_stripes` says.
bool wants_another_line(const Region& region, const Track& best);
Verdict triage_evenness(const Track& stripes);
Verdict triage_stripes(const Region& region, const Track& stripes, float white);

// For recovery.
Verdict triage_site(const Region& region, const Track& stripes);
Verdict triage_height(const Track& stripes, const Sampler& sampler);
Verdict triage_patch(const Patch& patch, float pitch);
Verdict triage_merged(const Patch& patch, const Stripes& stripes);

// Whether what gave no read is a symbol all the same.
Verdict is_plainly_a_symbol(const Patch& patch, Reason reason);

}  // namespace beltscan
