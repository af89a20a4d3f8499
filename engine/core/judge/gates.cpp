#include "core/judge/gates.h"

#include "core/judge/diagnosis.h"

namespace beltscan {
namespace {

// For a reading that a part of another symbol, or a streak, could make. Simulated frames show these too
// seldom for the model to be as firm as it must be.
Verdict judge_surroundings(const Reading& reading) {
  // Shares of the contrast.
  constexpr float kAnotherBar = 0.6F;
  constexpr float kUnevenLight = 0.25F;
  constexpr float kFadedBar = 0.35F;
  constexpr float kMovesNoEdge = 0.35F;
  constexpr float kPastAnySpace = 5;  // modules
  constexpr float kHalfGone = 0.5F;   // modules of ink
  const Match& match = reading.match;
  // One wrong element makes no character of a symbology that has a unique stop.
  const bool fears_streaks = !is_checked(match) && !traits_of(match.symbology).has_unique_stop;
  const Verdict streak = Verdict().at_most(
      rule::kStreak, fears_streaks ? reading.measured_or_zero(Measure::kStreak) : 0, kMovesNoEdge);
  // A fit can make a start or a stop of what is left beside a tear or glare, and then has only one try of the
  // check.
  const bool has_flawed_guard = reading.measured_or_zero(Measure::kEndMissing) > kHalfGone ||
                                reading.measured_or_zero(Measure::kEndError) > kFlawedCharacter;
  const bool may_be_cut =
      is_checked(match) ? can_repair(match.check) && has_flawed_guard : may_be_a_part(match);
  if (!may_be_cut) return streak;
  return streak
      .at_least(rule::kNoRoom, reading.measured(Measure::kRoom).value_or(kPastAnySpace), kPastAnySpace)
      .at_most(rule::kNoPaper,
               reading.measured(Measure::kFarShade).value_or(reading.measured_or_zero(Measure::kNearShade)),
               kDarkestPaper)
      .at_most(rule::kNoPaper, reading.measured_or_zero(Measure::kEndMark), kAnotherBar)
      .at_most(rule::kBurntOut, reading.measured_or_zero(Measure::kEndGlare), kUnevenLight)
      .at_most(rule::kBurntOut, reading.measured_or_zero(Measure::kEndFading), kFadedBar)
      .unless(rule::kMayBePart, reading.measured_or_zero(Measure::kTrailingBars) > 0);
}

// For a DataBar that was read by its edges. Its characters are so many that any unclear one lies near
// another, and a wrong piece, or one whose outline takes in other rows, keeps the right ones from being
// assembled.
Verdict judge_databar(const Reading& reading) {
  constexpr float kClearMargin = 0.16F;
  const Match& match = reading.match;
  if (!is_strong(match.check) || match.check.one_wrong == 0 || reading.is_fitted()) return {};
  const float agreeing =
      reading.measured(Measure::kAgreeing).value_or(reading.measured_or_zero(Measure::kHalves));
  const float dissenting = reading.measured_or_zero(Measure::kDissenting);
  return Verdict()
      .at_least(rule::kUnclear, reading.measured(Measure::kLeastMargin).value_or(1), kClearMargin)
      .unless(rule::kLoosePiece, match.piece && (agreeing < 2 || 4 * dissenting > agreeing));
}

}  // namespace

bool is_checked(const Match& match) {
  const bool has_sure_guards = traits_of(match.symbology).may_be_a_part == nullptr;
  return !match.piece && (is_strong(match.check) || (match.check.more_wrong < 1 && has_sure_guards));
}

Verdict judge_height(const Match& match, float height) {
  constexpr float kLettering = 2.2F;
  return Verdict().at_least(rule::kLowReading, height,
                            is_strong(match.check) && !match.piece ? 0 : kLettering);
}

Verdict judge_evidence(const Reading& reading) {
  constexpr float kOneRow = 1.65F;
  if (!reading.objection.passed()) return reading.objection;
  const Verdict verdict =
      judge_databar(reading).at_most(rule::kCodablock, reading.measured_or_zero(Measure::kRows), kOneRow);
  return verdict.passed() && !reading.match.piece ? judge_surroundings(reading) : verdict;
}

Verdict judge_bar_heights(const BarHeights& bars) {
  constexpr float kClearMargin = 0.3F;
  return Verdict()
      .unless(rule::kMayBePart, !bars.has_quiet_zones)
      .at_least(rule::kUnclear, bars.margin, kClearMargin);
}

bool is_sure(const AddonFit& addon) {
  constexpr float kMostError = 0.11F;  // of the contrast
  constexpr float kLeastFitMargin = 30;
  return std::sqrt(addon.error) <= kMostError && addon.certainty.margins[0] >= kLeastFitMargin;
}

Verdict judge_conflict(const Reading& reading, const Reading& rival) {
  constexpr float kClearlyLonger = 1.2F;  // so that the other may be a part of it
  if (!share_a_centre(reading.corners, rival.corners)) return {};
  const auto rank = [](const Match& match) {
    return (is_checked(match) ? 1 : 0) + (is_strong(match.check) ? 1 : 0);
  };
  const int own = rank(reading.match);
  const int other = rank(rival.match);
  return Verdict().unless(
      rule::kConflict,
      own != other ? own < other : length_of(reading.corners) < kClearlyLonger * length_of(rival.corners));
}

}  // namespace beltscan
