#pragma once

#include "core/judge/accept.h"
#include "core/recover/flaws.h"
#include "core/recover/ink_fit.h"

// Whether a reading that takes ink to be missing is safe to give.
namespace beltscan {

struct InkRuling : Ruling {
  // The one character that the check may choose, and the glyphs that it may be besides the fit's own.
  std::size_t doubtful = 0;
  std::vector<int> others{};
};

// It must convince before its check is tried.
InkRuling accept_ink(const InkFit& fit, bool may_repair);

// A repair spends most of the check. Invalid GS1 data is far more likely a second fault than the label's own.
Verdict judge_repair(const Match& match);

// Scratches add ink as well as take it, in several characters, which only a long check makes up for. Glare
// may pass for a quiet zone, unless there is a check.
Verdict judge_scratches(const Match& match, const Flaws& flaws);

// Whether it is the symbol's grid, read or not, and shows that bars lack ink.
bool shows_print_fault(const InkFit& fit, bool is_blurred);

}  // namespace beltscan
