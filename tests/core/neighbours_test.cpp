#include "core/judge/neighbours.h"

#include "support.h"

namespace beltscan::test {
namespace {

class Neighbours : public testing::Test {
 protected:
  static constexpr Corners kPlace = {{{0, 0}, {300, 0}, {300, 80}, {0, 80}}};
  static constexpr float kRisk = 0.0008F;

  static Candidate read_at(const Corners& box, std::string_view aim_id, float risk) {
    const Reading reading = {
        .match = {Symbology::kEan13, "4006381333931", aim_id}, .corners = box, .risk = risk};
    return {box, Stage::kFit, {Outcome::kRead, &rule::kSafe, risk, 1}, reading};
  }

  static Candidate beside(const Candidate& other, float max_risk = DecodeOptions::kDefaultMaxRisk,
                          std::string_view aim_id = "]E0") {
    std::array candidates = {read_at(kPlace, aim_id, kRisk), other};
    weigh_neighbours(candidates, max_risk);
    return candidates[0];
  }

  const Corners below = moved(kPlace, {20, 100});
  const Candidate damaged = {
      below, Stage::kFit, {Outcome::kUnread, &rule::kNoReading}, {}, Reason::kPrintFault};
};

TEST_F(Neighbours, ADamagedSymbolOnItsLabelDoublesTheOddsOfAnEan) {
  const Candidate refused = beside(damaged);
  EXPECT_EQ(refused.verdict.outcome, Outcome::kUnread);
  EXPECT_EQ(refused.reason, Reason::kPrintFault);
  const Candidate given = beside(damaged, 0.01F);
  EXPECT_EQ(given.verdict.outcome, Outcome::kRead);
  EXPECT_NEAR(given.reading.value().risk, 2 * kRisk, kRisk / 100);
  EXPECT_EQ(beside(damaged, DecodeOptions::kDefaultMaxRisk, "]C0").verdict.outcome, Outcome::kRead);
}

TEST_F(Neighbours, WhatIsElsewhereOrSoundSaysNothing) {
  std::vector<Candidate> others(7, damaged);
  others[0].box = moved(below, {0, 300});
  others[1].box = moved(below, {200, 0});
  others[2].box = {below[0], below[1], below[1] + Point{0, 30}, below[0] + Point{0, 30}};
  others[3].reason = Reason::kGlare;
  others[4].verdict.outcome = Outcome::kDismissed;
  others[5].verdict.rule = &rule::kFollowed;
  others[6] = read_at(below, "]C0", kRisk);
  for (const Candidate& other : others)
    EXPECT_EQ(beside(other).reading.value().risk, kRisk) << &other - others.data();
}

TEST_F(Neighbours, TheLimitDoesNotDecideWhatCountsAsDamaged) {
  Candidate refused_by_a_low_limit = damaged;
  refused_by_a_low_limit.verdict = {Outcome::kUnread, &rule::kRisky, 0.0005F, 0.0001F};
  EXPECT_EQ(beside(refused_by_a_low_limit).reading.value().risk, kRisk);
  EXPECT_GT(beside(read_at(below, "]C0", 0.005F), 0.01F).reading.value().risk, kRisk);
}

}  // namespace
}  // namespace beltscan::test
