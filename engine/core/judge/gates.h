#pragma once

#include "core/judge/reading.h"
#include "core/judge/rules.h"
#include "core/recover/addon.h"
#include "core/scan/bar_heights.h"

// The hard rules on a reading, which hold whatever its risk. Those on repairs are in repair.h.
namespace beltscan {

// Whether its check alone shows that it is a symbol. A check digit does not, where a few bars can make one.
bool is_checked(const Match& match);

// `height` is that of the bars, in modules.
Verdict judge_height(const Match& match, float height);

// The first rule that a reading's measurements fail, unless it has an objection already.
Verdict judge_evidence(const Reading& reading);

// Simulated postal codes are misread too seldom for a model to learn from, so these limits stand in for it.
Verdict judge_bar_heights(const BarHeights& bars);

// An add-on that is not sure is left out; the symbol stands without it.
bool is_sure(const AddonFit& addon);

// Whether `rival` casts enough doubt on `found` to withhold it.
Verdict judge_conflict(const Reading& reading, const Reading& rival);

}  // namespace beltscan
