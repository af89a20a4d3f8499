#pragma once

#include "core/judge/accept.h"
#include "core/recover/flaws.h"
#include "core/recover/ink_fit.h"

// Whether a reading that takes ink to be missing is safe to give.
namespace beltscan {

struct Substitution {
  std::size_t place;
  int glyph;
};

struct InkRuling : Ruling {
  // The one character that the check may choose, and the glyphs that it may be besides the fit's own.
  std::size_t doubtful = 0;
  std::vector<int> others{};
  // What other characters may have been before they lost ink. None may be part of a second valid reading.
  std::vector<Substitution> originals{};
};

// Whether a fit for blur is near enough to a strongly checked symbol for missing ink to explain the rest.
bool may_lack_ink(const Fit& fit);

// Whether the ink allows several readings. Where the marks are sharp, no other fit can see more.
bool is_refused_for_doubt(const Verdict& verdict);

// Of a fit for blur that has convinced. It takes a fault for whichever character is nearer, so two faults
// leave only the check.
bool may_have_two_faults(const Fit& fit);
Verdict judge_faults(const InkFit& fit);

// It must convince before its check is tried.
InkRuling accept_ink(const InkFit& fit, bool may_repair);

// A repair spends most of the check. Invalid GS1 data is far more likely a second fault than the label's own.
Verdict judge_repair(const Match& match);

// Whether a fit for blur, though refused, prefers its characters enough to speak against another reading.
bool is_second_opinion(const Fit& fit);
// Blur blunts the marks, so the two fits must not give two valid readings.
Verdict judge_opinions(const Match& for_ink, const Match& for_blur);

// Scratches add ink as well as take it, and glare may pass for a quiet zone. Only a check makes up for those,
// and a check digit for one character.
Verdict judge_scratches(const Match& match, const InkFit& fit, const Flaws& flaws);

// Whether it is the symbol's grid, read or not, and shows that bars lack ink.
bool shows_print_fault(const InkFit& fit, bool is_blurred);

}  // namespace beltscan
