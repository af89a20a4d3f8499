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

// The size in modules that a label with these symbols has. `gap` is as in Conditions.
Point label_size(std::span<const Pattern> symbols, float gap);

PrintedLabel print_label(std::span<const Pattern> symbols, float gap, const Conditions& conditions,
                         Random& random);

}  // namespace beltscan
