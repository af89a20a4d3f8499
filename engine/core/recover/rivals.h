#pragma once

#include "core/recover/model.h"

namespace beltscan {

// How surely each character of a model is the right one.
struct Certainty {
  // For each character that has rivals, least sure first: how much more error the nearest rival leaves, once
  // it too has been fitted, in units of the error that remains around it. Negative where half of the
  // scanlines prefer the rival.
  std::vector<float> margins;
  std::vector<float> errors;  // each character's mean squared error, worst first
  float end_error = 0;        // the worse of the first and the last of them

  // How many times the usual character's error this is, as a root.
  [[nodiscard]] float oddness(float error) const {
    constexpr float kNegligible = 0.013F;  // of the contrast
    return std::sqrt(error / std::max(errors[errors.size() / 2], kNegligible * kNegligible));
  }
};

// Puts in any character, or pair of digits, that fits better than the one in its place, and refits. Returns
// the model's margin over two other digits side by side.
float settle_characters(Model& model);

Certainty weigh_rivals(const Model& model, const std::array<std::span<const float>, 2>& halves);

}  // namespace beltscan
