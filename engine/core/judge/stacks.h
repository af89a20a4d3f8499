#pragma once

#include <functional>

#include "core/judge/ledger.h"

// The pieces of stacked symbols.
namespace beltscan {

// Reorders `pieces`, and visits each set of them that adjoin.
void for_each_stack(std::span<Candidate> pieces, const std::function<void(std::span<Candidate>)>& visit);

// The symbols in a stack: one, or several that stand close above each other. Reorders it.
std::vector<Candidate> assemble_stack(std::span<Candidate> stack);

// The outline of all `pieces`, upright as `first` is.
Corners outline_of(std::span<const Candidate> pieces, const Candidate& first);

}  // namespace beltscan
