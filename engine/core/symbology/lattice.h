#pragma once

#include <span>
#include <string>
#include <vector>

#include "beltscan/symbology.h"

namespace beltscan {

// Characters that can stand in one place. Their patterns, of digits or of `n` and `w`, are equally wide and
// have as many elements.
struct GlyphSet {
  GlyphSet(std::span<const std::string_view> list, bool bar_first = true)
      : patterns(list.begin(), list.end()), begins_with_bar(bar_first) {}
  GlyphSet(std::vector<std::string> list, bool bar_first = true)
      : patterns(std::move(list)), begins_with_bar(bar_first) {}
  static GlyphSet one(std::string pattern, bool bar_first = true) {
    return {std::vector{std::move(pattern)}, bar_first};
  }

  std::vector<std::string> patterns;
  bool begins_with_bar;
};

// The grammar of a symbology, which says what characters may follow which. The fits search it, since they
// match whole characters and do not find edges. It knows nothing of check characters, because a search must
// not be steered by what later judges it.
struct Lattice {
  static constexpr int kStart = 0;
  static constexpr int kEnd = -1;

  struct Arc {
    int from;
    int set;
    int to;
  };

  // A start character, any number of others, and a stop character.
  static Lattice looped(Symbology symbology, GlyphSet start, GlyphSet data, GlyphSet stop) {
    return {symbology,
            {std::move(start), std::move(data), std::move(stop)},
            {{kStart, 0, 1}, {1, 1, 2}, {2, 1, 2}, {2, 2, kEnd}}};
  }

  // One character from each of `order`, which indexes `sets`.
  static Lattice fixed(Symbology symbology, std::vector<GlyphSet> sets, const std::vector<int>& order,
                       int modules) {
    Lattice lattice{symbology, std::move(sets), {}, modules};
    for (const int set : order) {
      const auto place = static_cast<int>(lattice.arcs.size());
      lattice.arcs.push_back({place, set, place + 1});
    }
    lattice.arcs.back().to = kEnd;
    return lattice;
  }

  Symbology symbology;
  std::vector<GlyphSet> sets;
  std::vector<Arc> arcs;
  int modules = 0;  // its length, if that is fixed
  float wide = 0;   // the modules in a wide element
};

}  // namespace beltscan
