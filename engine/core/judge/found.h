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
  bool is_fitted = false;         // it was too blurred for its edges
  bool lacks_ink = false;         // by its reading, so that a blank says little
  bool has_flawed_guard = false;  // a fit has made its start or its stop of bars that are not much like it
  bool has_print_fault = false;
  bool is_repaired = false;
};

}  // namespace beltscan
