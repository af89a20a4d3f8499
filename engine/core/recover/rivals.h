#pragma once

#include "core/recover/model.h"

namespace beltscan {

// How surely each character of a model is the right one.
struct Certainty {
  // Has a margin for each character that has rivals, the least sure first. It is how much more error the
  // nearest rival leaves once it too has been fitted, in units of the error that remains around it. It is
  // negative if half of the scanlines prefer the rival.
  std::vector<float> margins;
  std::vector<float> errors;  // each character's mean squared error, worst first
  float end_error = 0;        // the error of the first or the last character, whichever is worse

  // The square root of the ratio of `error` to the usual character's error.
  [[nodiscard]] float oddness(float error) const {
    constexpr float kNegligible = 0.013F;  // of the contrast
    return std::sqrt(error / std::max(errors[errors.size() / 2], kNegligible * kNegligible));
  }
};

// Puts in any character, or pair of digits, that fits better than the one in its place, and refits. Returns
// the model's margin over the best two other digits side by side.
float settle_characters(Model& model);

Certainty weigh_rivals(const Model& model, const std::array<std::span<const float>, 2>& halves);

}  // namespace beltscan
