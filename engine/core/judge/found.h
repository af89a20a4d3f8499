#pragma once

#include "core/geometry.h"
#include "core/symbology/traits.h"

namespace beltscan {

// A reading of a symbol, or of a piece of one, and its place.
struct Found {
  Match match;
  Corners corners;
  float module = 1;  // pixels
  float confidence = 0;
  float risk = 1;  // the probability that its text is wrong
  bool has_print_fault = false;
  bool is_repaired = false;
};

}  // namespace beltscan
