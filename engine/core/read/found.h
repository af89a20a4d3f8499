#pragma once

#include "core/geometry.h"
#include "core/symbology/row_matcher.h"

namespace beltscan {

// A symbol, or a piece of one, that separate strips agreed on.
struct Found {
  Match match;
  Corners corners;
  float module = 1;  // pixels
  float confidence = 0;
  bool is_fitted = false;  // it was too blurred for its edges
};

// What one strip's reading counts for.
inline float worth_of(Strength strength) {
  return std::array{0.55F, 0.9F, 1.5F}.at(static_cast<std::size_t>(strength));
}

// Maps evidence, which is about 1 for each clean strip of a fairly checked symbol, onto 0 to 1.
inline float confidence_from(float evidence) {
  return square(evidence) / (square(evidence) + 0.4F);
}

}  // namespace beltscan
