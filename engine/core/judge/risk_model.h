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

// A weight for each symbology, by its name.
using Bases = std::vector<std::pair<std::string_view, float>>;

// The model of one kind of error in the readings of one method. It applies to the symbologies that it has a
// base for.
struct ErrorModel {
  Method method;
  ErrorKind kind;
  Bases bases;
  // Each weight is 0 at the best value, and where nothing was measured.
  std::vector<std::pair<Measure, Curve>> terms;
};

// Methods of one kind look at the same things, so they share their errors. The kinds are those of edges, of
// missing ink and of blur, in this order.
inline constexpr std::size_t kKindsOfMethod = 3;

// The model of what other readings of the same place say. Each curve takes the logarithm of the lowest own
// odds among the readings of its sort.
struct AgreementModel {
  struct Kind {
    Bases bases;
    std::array<Curve, kKindsOfMethod - 1> support;  // the same text, by each of the other kinds
  };

  float power;      // to which the lowest own odds of the text are taken
  Curve own;        // those odds again
  Curve unchecked;  // those odds once more, if the text has no check
  Curve spread;     // how many times higher the highest odds of the text are, by the same kind of method
  Curve rival;      // another valid text
  Curve failed;     // a reading of the same symbology whose check fails
  std::array<Kind, kKindsOfMethod> by_safest;  // by the kind of the safest reading of the text
};

// tools/fit-risk writes these, in risk_weights.cpp.
std::vector<ErrorModel> fitted_error_models();
AgreementModel fitted_agreement_model();

}  // namespace beltscan
