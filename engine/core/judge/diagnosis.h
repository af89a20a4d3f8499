#pragma once

#include "beltscan/result.h"
#include "core/judge/reading.h"
#include "core/judge/rules.h"
#include "core/recover/flaws.h"
#include "core/recover/ink_fit.h"
#include "core/scan/bar_heights.h"

namespace beltscan {

// Finds the Reason for which a symbol was not read.

// A quiet zone that is darker than this share of the contrast is not the label's paper. Cardboard has 0.35
// and more.
inline constexpr float kDarkestPaper = 0.25F;

// A character is flawed if it fits this many times worse than the symbol's usual character.
inline constexpr float kFlawedCharacter = 4;

bool is_blurred(const Stripes& stripes);
// Whether blur is so heavy that it widens the pitch and darkens the spaces, until the other measures mean
// little. `step` is the distance between samples, in pixels.
bool is_smeared(const Stripes& stripes, float step);

// Whether the stripes have a gap that is wide enough to be the quiet zones between two symbols.
bool may_be_several(const Stripes& stripes);

// Whether the stripes end so near the frame's edge that more of them may lie beyond it.
bool may_be_cut_off(const Patch& patch, const Stripes& stripes, const Sampler& sampler);
// Whether a refused reading, whatever its characters, has found a true start and a true stop.
bool shows_both_ends(const Reading& refused);

// The likeliest cause of a no-read that is not cut off, judged from the picture alone.
Reason diagnose(const Patch& patch, const Stripes& stripes, const Flaws& flaws);
// Revises the reason `seen`, once it is known whether bars have gaps over their whole height.
Reason diagnose_print(Reason seen, const Stripes& stripes, const Flaws& flaws, bool has_gaps);
// Revises the reason `seen` by the reading that came nearest. For example, a blot that is too narrow to see
// shows as one character that fits badly.
Reason diagnose_refusal(Reason seen, const Reading& refused);
Reason diagnose_postal(const BarHeights& bars, const Verdict& refusal, const Sampler& sampler);

// Whether the fit has found the symbol's grid of modules and shows that bars lack ink, whether or not it
// read.
bool shows_print_fault(const InkFit& fit, bool is_blurred);

// Whether a refused reading is so likely to be right that a symbol is there, whatever its stripes look like.
bool shows_a_symbol(const Reading& refused);

// Whether a convincing reading that fails its check, or that the options exclude, is the reason for a
// no-read. To blame the label's check, every character must be beyond doubt.
bool is_the_reason(const Reading& reading);

}  // namespace beltscan
