#pragma once

#include "core/recover/point_spread.h"
#include "core/symbology/lattice.h"

namespace beltscan {

// Of every symbology that has one. A narrow/wide code has one for each of three ratios.
const std::vector<Lattice>& lattices();

// One reading of a profile: characters, and where each lies.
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
  float cost = 0;  // the mean squared error; from a Search, handicapped
};

float modules_of(const Parse& parse);

// In modules, with quiet zones, as a row's runs.
std::vector<float> widths_of(const Parse& parse);

}  // namespace beltscan
