#include "core/judge/judge.h"

#include "core/judge/confidence.h"
#include "core/judge/diagnosis.h"
#include "core/judge/risk.h"
#include "core/judge/rules.h"

namespace beltscan {

Judge::Judge(float max_risk)
    : max_risk_(max_risk), enough_(std::min(DecodeOptions::kDefaultMaxRisk, max_risk)) {}

Verdict Judge::weigh(Reading& reading) {
  Found& found = reading.found;
  found.risk = risk_of(reading, refused_);
  found.confidence = confidence_of(reading);
  const Verdict verdict = reading.objection.unless(rule::kCheck, !found.match.check_holds)
                              .at_most(rule::kRisky, found.risk, enough_);
  if (verdict.passed()) return {Outcome::kRead, &rule::kSafe, found.risk, max_risk_};
  refused_.push_back(reading);
  return verdict;
}

bool Judge::is_convincing(const Reading& reading) const {
  return reading.objection.passed() && risk_of(reading, refused_) <= enough_;
}

bool Judge::has_rival(const Match& match, Point point) const {
  return !match.piece && std::ranges::any_of(refused_, [&](const Reading& refused) {
    const Match& other = refused.found.match;
    return other.check_holds && !other.piece && other.symbology == match.symbology &&
           other.data != match.data && contains(refused.found.corners, point);
  });
}

const Found* Judge::safest_whole_at(Point point) const {
  const Found* safest = nullptr;
  for (const Reading& reading : refused_) {
    const Found& found = reading.found;
    if (found.match.check_holds && found.risk < (safest != nullptr ? safest->risk : 0.5F) &&
        contains(found.corners, point) && shows_both_ends(reading))
      safest = &found;
  }
  return safest;
}

std::vector<Reading> Judge::allowed_in_the_end() const {
  std::vector<Reading> allowed;
  if (max_risk_ <= enough_) return allowed;
  for (const Reading& reading : refused_) {
    if (!reading.objection.passed() || !reading.found.match.check_holds || reading.found.match.piece)
      continue;
    const float risk = risk_of(reading, refused_);
    if (risk <= max_risk_) allowed.emplace_back(reading).found.risk = risk;
  }
  std::ranges::stable_sort(allowed, {}, [](const Reading& reading) { return reading.found.risk; });
  return allowed;
}

}  // namespace beltscan
