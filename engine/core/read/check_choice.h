#pragma once

#include <functional>

#include "core/judge/missing_ink.h"

namespace beltscan {

struct CheckChoice {
  std::optional<Match> match;  // its check may fail
  Verdict verdict{};
};

// Tries the check on the readings that `ruling` allows. None is given if faults of the print could as well
// have been made of another that passes.
CheckChoice choose_by_check(const Parse& parse, const InkRuling& ruling,
                            const std::function<std::optional<Match>(const Parse&)>& match_whole);

}  // namespace beltscan
