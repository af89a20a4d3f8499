#pragma once

#include <functional>

#include "core/judge/rules.h"
#include "core/recover/ink_fit.h"
#include "core/symbology/match.h"

// The hard rules on a fit for missing ink. A *repair* lets the check choose among the readings of one
// character.
namespace beltscan {

struct InkChoice {
  std::optional<Match> match;             // its check may fail
  std::optional<std::size_t> repaired{};  // the place of the character that the check was asked to choose
  int tries = 1;                          // readings that the check could have passed
  Verdict objection{};
};

// Tries the check on the fit's own reading, or on each reading of the one character in doubt.
InkChoice choose_by_check(const InkFit& fit, const CheckStrength& check, bool may_repair,
                          const std::function<std::optional<Match>(const Parse&)>& match_whole);

}  // namespace beltscan
