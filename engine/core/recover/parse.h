#pragma once

#include "core/recover/point_spread.h"
#include "core/symbology/lattice.h"

namespace beltscan {

// The lattices of all symbologies that have one. A narrow/wide code has three, for different ratios of wide
// to narrow.
const std::vector<Lattice>& lattices();

// One way to read a profile: its characters, and where each lies. A glyph is a character as a pattern of bars
// and spaces, before it has a meaning.
struct Parse {
  struct Glyph {
    int set;
    int index;
    bool operator==(const Glyph&) const = default;
  };

  [[nodiscard]] const GlyphSet& set_at(std::size_t place) const { return lattice->sets[glyphs[place].set]; }
  [[nodiscard]] const std::string& pattern_at(std::size_t place) const {
    return set_at(place).patterns[glyphs[place].index];
  }

  const Lattice* lattice = nullptr;
  std::vector<Glyph> glyphs;
  std::vector<float> bounds;  // in samples; one more than there are glyphs
  PointSpread psf;
  float cost = 0;  // the mean squared error; a Search multiplies it by the handicap
};

float modules_of(const Parse& parse);

// The widths of its elements in modules, with quiet zones at both ends, in the form that Runs has.
std::vector<float> widths_of(const Parse& parse);

}  // namespace beltscan
