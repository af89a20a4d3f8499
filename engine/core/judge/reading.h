#pragma once

#include <algorithm>
#include <vector>

#include "core/geometry.h"
#include "core/judge/measures.h"
#include "core/judge/verdict.h"
#include "core/symbology/traits.h"

namespace beltscan {

// How a reading was made.
enum class Method : std::uint8_t { kScanlines, kMerged, kBlurFit, kInkFit, kBlurredInkFit, kBarHeights };
inline constexpr std::array<std::string_view, 6> kMethodNames = {
    "scanlines", "merged", "blur-fit", "ink-fit", "blurred-ink-fit", "bar-heights"};

inline std::string_view name_of(Method method) {
  return kMethodNames.at(static_cast<std::size_t>(method));
}

struct Measurement {
  Measure measure;
  float value;
};

// What was measured of a reading. Each measure is there once at most.
using Evidence = std::vector<Measurement>;

// A text that some stage has proposed for a place, whether or not it is then given. Where a fit's characters
// make no symbol, the text is empty and the check does not hold.
struct Reading {
  Match match;
  Corners corners;
  float module = 1;  // the X-dimension, in pixels
  Method method = Method::kScanlines;
  Evidence evidence{};
  // The element widths of a fit's characters, as in "211214 123122". A character that the check chose is
  // written as "?".
  std::string characters{};
  int tries = 1;        // the readings of that character among which the check chose
  Verdict objection{};  // a hard rule that it fails, whatever its risk
  bool has_print_fault = false;
  bool is_repaired = false;
  // The judge sets these.
  float confidence = 0;
  float risk = 1;  // the probability that its text is wrong

  [[nodiscard]] std::optional<float> measured(Measure measure) const {
    const auto one = std::ranges::find(evidence, measure, &Measurement::measure);
    return one == evidence.end() ? std::nullopt : std::optional(one->value);
  }

  // Use this only for measures on which 0 is the harmless value.
  [[nodiscard]] float measured_or_zero(Measure measure) const { return measured(measure).value_or(0); }

  [[nodiscard]] Stage stage() const {
    if (method == Method::kBarHeights) return Stage::kHeights;
    return method == Method::kScanlines ? Stage::kConfirm
           : method == Method::kMerged  ? Stage::kMerge
                                        : Stage::kFit;
  }

  // Whether a fit made it. A fit supplies what it does not see, and so may have made up a start or a stop.
  [[nodiscard]] bool is_fitted() const { return !characters.empty(); }

  // Whether narrow bars could run together in its picture, with no ripple left.
  [[nodiscard]] bool is_blurred() const {
    constexpr float kLeavesARipple = 0.45F;  // modules
    return measured_or_zero(Measure::kBlur) > kLeavesARipple;
  }
};

}  // namespace beltscan
