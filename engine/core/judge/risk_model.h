#pragma once

#include "core/judge/risk.h"

// The types that hold the fitted weights. Each weight is the base-10 logarithm of a factor on the odds.
namespace beltscan {

// A piecewise linear function, which is level beyond its first and last knot. It only rises, or only falls.
struct Curve {
  struct Knot {
    float at;
    float weight;
  };
  std::vector<Knot> knots;

  [[nodiscard]] float operator()(float value) const {
    const auto next = std::ranges::upper_bound(knots, value, {}, &Knot::at);
    if (next == knots.begin()) return next->weight;
    const Knot& last = next[-1];
    if (next == knots.end()) return last.weight;
    return last.weight + (next->weight - last.weight) * (value - last.at) / (next->at - last.at);
  }
};

// The model of one kind of error in the readings of one method. It applies to the symbologies that it has a
// base for.
struct ErrorModel {
  Method method;
  ErrorKind kind;
  std::vector<std::pair<std::string_view, float>> bases;
  // Each weight is 0 at the best value, and where nothing was measured.
  std::vector<std::pair<Measure, Curve>> terms;
};

// The model of what other readings of the same place say. Each curve takes the logarithm of the lowest own
// odds among the readings of its sort.
struct AgreementModel {
  std::array<float, kMethodNames.size()> bases;  // by the method of the safest reading of the text
  Curve kindred;                                 // the same text, by a method that looks at the same things
  Curve unlike;                                  // the same text, by another kind of method
  Curve second_unlike;                           // the same text, by a third kind of method
  Curve rival;                                   // another valid text
  Curve failed;                                  // a reading of the same symbology whose check fails
};

// tools/fit-risk writes these, in risk_weights.cpp.
std::vector<ErrorModel> fitted_error_models();
AgreementModel fitted_agreement_model();

}  // namespace beltscan
