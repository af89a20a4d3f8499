#include "core/judge/judge.h"

#include "core/judge/confidence.h"
#include "core/judge/diagnosis.h"
#include "core/judge/risk.h"
#include "core/judge/rules.h"

namespace beltscan {
namespace {

// A scratch spoils each scanline in another place, and of many spoilt ones, one may pass the check by chance.
// Merging them reads such a symbol rightly.
bool is_of_a_lone_scanline(const Reading& reading) {
  return !reading.match.piece && reading.measured(Measure::kAgreeing) == 1.F &&
         reading.measured_or_zero(Measure::kSilent) > 0;
}

}  // namespace

Judge::Judge(float max_risk)
    : max_risk_(max_risk), enough_(std::min(DecodeOptions::kDefaultMaxRisk, max_risk)) {}

Verdict Judge::weigh(Reading& reading) {
  reading.risk = risk_of(reading, refused_);
  reading.confidence = confidence_of(reading);
  const Verdict verdict = reading.objection.unless(rule::kCheck, !reading.match.check_holds)
                              .at_most(rule::kRisky, reading.risk, enough_)
                              .unless(rule::kLoneScanline, is_of_a_lone_scanline(reading));
  if (verdict.passed()) return {Outcome::kRead, &rule::kSafe, reading.risk, max_risk_};
  refused_.push_back(reading);
  return verdict;
}

bool Judge::is_convincing(const Reading& reading) const {
  return reading.objection.passed() && risk_of(reading, refused_) <= enough_;
}

bool Judge::has_rival(const Match& match, Point point) const {
  return !match.piece && std::ranges::any_of(refused_, [&](const Reading& refused) {
    const Match& other = refused.match;
    return other.check_holds && !other.piece && other.symbology == match.symbology &&
           other.data != match.data && contains(refused.corners, point);
  });
}

const Reading* Judge::safest_whole_at(Point point) const {
  const Reading* safest = nullptr;
  for (const Reading& reading : refused_) {
    if (reading.match.check_holds && reading.risk < (safest != nullptr ? safest->risk : 0.5F) &&
        contains(reading.corners, point) && shows_both_ends(reading))
      safest = &reading;
  }
  return safest;
}

std::vector<Reading> Judge::allowed_in_the_end() const {
  std::vector<Reading> allowed;
  for (const Reading& reading : refused_) {
    if (!reading.objection.passed() || !reading.match.check_holds || reading.match.piece) continue;
    if (max_risk_ <= enough_ && !is_of_a_lone_scanline(reading)) continue;
    const float risk = risk_of(reading, refused_);
    if (risk <= max_risk_) allowed.emplace_back(reading).risk = risk;
  }
  std::ranges::stable_sort(allowed, {}, [](const Reading& reading) { return reading.risk; });
  return allowed;
}

}  // namespace beltscan
