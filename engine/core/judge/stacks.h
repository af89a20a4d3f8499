#pragma once

#include <functional>

#include "core/judge/ledger.h"

// Joins the pieces of stacked symbols. A stack is a set of pieces that adjoin each other.
namespace beltscan {

// Reorders `pieces`, and calls `visit` for each stack among them.
void for_each_stack(std::span<Candidate> pieces, const std::function<void(std::span<Candidate>)>& visit);

// Returns the symbols in a stack, which may hold several that stand close above each other. It reorders the
// stack.
std::vector<Candidate> assemble_stack(std::span<Candidate> stack);

// The outline around all `pieces`, in the direction of `first`.
Corners outline_of(std::span<const Candidate> pieces, const Candidate& first);

}  // namespace beltscan
