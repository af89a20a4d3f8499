#pragma once

#include "core/judge/ledger.h"
#include "core/read/scanline_reader.h"

namespace beltscan {

// Traces the outline of what one scanline saw, reads it again at other heights, and has it judged. `bars` is
// the direction of the bars, either way up.
Candidate confirm(const ScanlineMatch& hit, Point bars, const Sampler& sampler, ScanlineReader& reader,
                  Judge& judge);

// The outline of a match's bars, from the top left as it is read.
Corners outline_of(const ScanlineMatch& hit, Point bars, const Sampler& sampler);

}  // namespace beltscan
