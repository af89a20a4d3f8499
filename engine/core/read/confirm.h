#pragma once

#include "core/judge/ledger.h"
#include "core/read/strip_reader.h"

namespace beltscan {

// Traces the outline of what one strip saw, reads it again at other heights, and has it judged. `bars` is the
// direction of the bars, either way up.
Candidate confirm(const StripMatch& hit, Point bars, const Sampler& sampler, StripReader& reader,
                  Judge& judge);

// The outline of a match's bars, from the top left as it is read.
Corners outline_of(const StripMatch& hit, Point bars, const Sampler& sampler);

}  // namespace beltscan
