#pragma once

#include "core/recover/marks.h"
#include "core/recover/parse.h"

namespace beltscan {

// Ink in a space costs this many times as much as a bar without it.
inline constexpr float kInkInASpace = 8;

// A beam search through a lattice for the characters whose bars hold all the marks, and lack the least ink.
// It follows the module from those edges that are where they belong. The symbol begins at one of `starts` and
// ends at one of `stops`. The parse's cost is in modules.
std::optional<Parse> search_marks(const Lattice& lattice, const Marks& marks, std::span<const float> starts,
                                  std::span<const float> stops, float pitch);

}  // namespace beltscan
