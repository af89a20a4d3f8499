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

// For a reading that a part of another symbol, or a streak, could make. Simulated
// frames show these too seldom for the model to be as firm as it must be.
Verdict judge_surroundings(const Reading& reading);

// For a DataBar that was read by its edges. Its characters are so many that any unclear one lies near
// another, and a wrong piece, or one whose outline takes in other rows, keeps the right ones from being
// assembled.
Verdict judge_databar(const Reading& reading);

// Simulated postal codes are misread too seldom for a model to learn from, so these limits stand in for it.
Verdict judge_bar_heights(const BarHeights& bars);

// `rows` is the height of a Code 128's start and stop against that of the characters between them.
Verdict judge_rows(float rows);

// An add-on that is not sure is left out; the symbol stands without it.
bool is_sure(const AddonFit& addon);

// Whether `rival` casts enough doubt on `found` to withhold it.
Verdict judge_conflict(const Found& found, const Found& rival);

}  // namespace beltscan
