#pragma once

#include <span>

#include "beltscan/encode.h"
#include "lab/synth/plane.h"
#include "lab/synth/random.h"

namespace beltscan {

// A printed label: symbols, one above the other, among rules and lettering.
struct PrintedLabel {
  static constexpr float kPixelsPerModule = 5;

  Plane reflectance;
  Point size;  // modules
};

// The size in modules that a label with these symbols has.
Point label_size(std::span<const Pattern> symbols);

PrintedLabel print_label(std::span<const Pattern> symbols, const Conditions& conditions, Random& random);

}  // namespace beltscan
