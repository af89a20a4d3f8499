#pragma once

#include "core/recover/merge.h"
#include "core/recover/rivals.h"

namespace beltscan {

// The add-on whose picture fits best after a symbol. It was chosen without regard to its check.
struct AddonFit {
  std::vector<float> widths;  // in modules: the gap, its elements, and a quiet zone
  float error = 0;            // the mean squared error, as a share of the contrast
  Certainty certainty;
};

// `symbol` is the parse of a symbol that takes add-ons, as it was fitted to the profiles in its direction of
// reading.
std::optional<AddonFit> fit_addon(const Merged& merged, const Parse& symbol, bool reversed);

}  // namespace beltscan
