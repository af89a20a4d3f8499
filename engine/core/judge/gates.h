#pragma once

#include "core/judge/reading.h"
#include "core/judge/rules.h"
#include "core/recover/addon.h"
#include "core/scan/bar_heights.h"

// The hard rules on a reading, which hold whatever its risk. Those on repairs are in repair.h.
namespace beltscan {

// Whether a match's check is enough to show that it is a real symbol. A single check digit is not enough in a
// symbology where a part of a symbol can pass for a whole one.
bool is_checked(const Match& match);

// Refuses a weakly checked match that is as low as lettering. `height` is that of the bars, in modules.
Verdict judge_height(const Match& match, float height);

// Returns the reading's objection if it has one, and otherwise the first rule that its measurements fail.
Verdict judge_evidence(const Reading& reading);

// Simulated postal codes are misread too seldom for a model to learn from, so these limits stand in for it.
Verdict judge_bar_heights(const BarHeights& bars);

// Whether a fitted add-on is sure enough to give. If it is not, the symbol is given without it.
bool is_sure(const AddonFit& addon);

// Whether `rival` casts enough doubt on `reading` to withhold it.
Verdict judge_conflict(const Reading& reading, const Reading& rival);

}  // namespace beltscan
