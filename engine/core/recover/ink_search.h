#pragma once

#include <map>

#include "core/recover/kernels.h"
#include "core/recover/marks.h"
#include "core/recover/parse.h"

namespace beltscan {

// Ink in a space costs this many times as much as a bar without it.
inline constexpr float kInkInASpace = 8;

// Tables of what ink at each place costs each character of a set. A table depends on the set alone, so it is
// made once and kept.
class InkTables {
 public:
  static constexpr float kUnit = 512;  // a module of ink

  // The table's columns are the ink up to just before, and up to just after, each place where an edge may be.
  struct Table {
    GlyphTable weights;
    std::vector<std::int32_t> biases;
    float width = 0;    // modules
    float spacing = 1;  // the modules between those places
  };

  const Table& of(const Lattice& lattice, int set);

 private:
  std::map<const GlyphSet*, Table> tables_;
};

// Where a symbol may lie, and what is known of it.
struct InkSearchBounds {
  std::span<const float> starts;
  std::span<const float> stops;
  float pitch;
  float most_cost;  // a costlier reading is of no interest
};

// A beam search through one of `lattices()` for the characters whose bars hold all the marks and lack the
// least ink. It follows the X-dimension by those edges that are where they belong. The parse's cost is in
// modules.
std::optional<Parse> search_marks(const Lattice& lattice, const Marks& marks, const InkSearchBounds& bounds,
                                  InkTables& tables);

}  // namespace beltscan
