#include "core/judge/confidence.h"

namespace beltscan {
namespace {

// The manual gives these ceilings.
constexpr float kRecoveredConfidence = 0.9F;
constexpr float kLackingInkConfidence = 0.8F;
constexpr float kRepairedConfidence = 0.6F;

// From 0 to 1. `support` is about 1 for each clean scanline of a symbol with a check digit.
float saturated(float support) {
  return square(support) / (square(support) + 0.4F);
}

}  // namespace

float confidence_of(const Reading& reading) {
  const CheckStrength& check = reading.match.check;
  const float worth = is_strong(check) ? 1.5F : check.more_wrong < 1 ? 0.9F : 0.55F;
  const float of_one_line = 0.3F + reading.measured_or_zero(Measure::kLeastMargin);
  switch (reading.method) {
    case Method::kScanlines: {
      const float agreeing = reading.measured_or_zero(Measure::kAgreeing);
      return saturated(worth * of_one_line * square(agreeing) /
                       (agreeing + 4 * reading.measured_or_zero(Measure::kDissenting)));
    }
    case Method::kMerged:
      return kRecoveredConfidence * saturated(2 * worth * of_one_line);
    case Method::kBlurFit:
      return kRecoveredConfidence *
             saturated(0.12F * worth *
                       std::sqrt(std::max(reading.measured_or_zero(Measure::kSecondFitMargin), 0.F)));
    case Method::kBarHeights:
      return saturated(2 * of_one_line);
    default:
      return (reading.is_repaired ? kRepairedConfidence : kLackingInkConfidence) *
             (is_strong(check) ? 1 : 0.8F);
  }
}

}  // namespace beltscan
