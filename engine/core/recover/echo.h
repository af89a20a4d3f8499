#pragma once

#include <optional>

#include "core/recover/merge.h"
#include "core/recover/stripes.h"

namespace beltscan {

// A pulsed lamp that fires twice in one exposure adds an *echo*: a fainter copy of the symbol, a module or
// two further on. This finds the echo whose removal leaves only paper and ink, and removes it by
// deconvolution. It gives nothing if no echo explains the greys much better than none.
std::optional<Merged> without_echo(const Merged& merged, const Stripes& stripes);

}  // namespace beltscan
