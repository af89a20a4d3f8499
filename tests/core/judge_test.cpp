// The judge, given measurements in place of pictures. Each refused reading stands beside a near twin that is
// given.

#include "core/judge/judge.h"

#include "core/judge/gates.h"
#include "core/judge/ledger.h"
#include "core/judge/risk_model.h"
#include "support.h"

namespace beltscan::test {
namespace {

using enum Measure;

constexpr Corners kJudgedPlace = {{{0, 0}, {300, 0}, {300, 80}, {0, 80}}};

Reading changed(Reading reading, const Evidence& changes) {
  for (const Measurement& change : changes) {
    std::erase_if(reading.evidence, [&](const Measurement& one) { return one.measure == change.measure; });
    reading.evidence.push_back(change);
  }
  return reading;
}

// What each method measures of a good label, on its own paper.
Reading good(Method method, Symbology symbology, const DecodeOptions& options = {}) {
  Match match = {symbology, "12345678", ""};
  match.check = check_of(symbology, options);
  const Reading reading = {match,
                           kJudgedPlace,
                           2.5F,
                           method,
                           {{kXDimension, 2.5F},
                            {kLength, 120},
                            {kHeight, 32},
                            {kWedge, 1.02F},
                            {kCoverage, 1},
                            {kNearShade, 0},
                            {kFarShade, 0},
                            {kEndMark, 0.02F},
                            {kTrailingBars, 0}}};
  if (method == Method::kBlurFit)
    return changed(reading, {{kFitError, 0.01F},
                             {kBlur, 0.6F},
                             {kLeastFitMargin, 1500},
                             {kSecondFitMargin, 1800},
                             {kThirdFitMargin, 2000},
                             {kUsualFitMargin, 2500},
                             {kOddError, 0.8F},
                             {kSecondOddError, 0.7F},
                             {kEndError, 0.7F}});
  if (method == Method::kInkFit)
    return changed(reading, {{kEdgesOnGrid, 0.98F},
                             {kEdgeScatter, 0.04F},
                             {kWidestVoid, 0.2F},
                             {kMostMissing, 0.2F},
                             {kLeastInkMargin, 4},
                             {kSecondInkMargin, 4},
                             {kLeastVoidMargin, 4},
                             {kSecondVoidMargin, 4}});
  return changed(reading,
                 {{method == Method::kMerged ? kHalves : kAgreeing, method == Method::kMerged ? 2.F : 3.F},
                  {kLeastMargin, 0.88F},
                  {kSecondMargin, 0.9F},
                  {kUsualMargin, 0.95F},
                  {kOddMargin, 1.1F},
                  {kSecondOddMargin, 0.9F},
                  {kOuterBar, 1}});
}

Reading with_text(Reading reading, const std::string& text) {
  reading.match.data = text;
  return reading;
}

// Whether the last of them passes the gates and is given, after the others were weighed.
bool is_given(std::vector<Reading> readings, float max_risk = DecodeOptions::kDefaultMaxRisk) {
  Judge judge(max_risk);
  Verdict verdict;
  for (Reading& reading : readings) {
    reading.objection = judge_evidence(reading);
    verdict = judge.weigh(reading);
  }
  return verdict.outcome == Outcome::kRead;
}

struct FaultCase {
  const char* what;
  Method method;
  Symbology symbology;
  Evidence fault;
};

TEST(Judge, RefusesEachKindOfFaultAndGivesItsTwinWithoutIt) {
  using enum Symbology;
  const std::vector<FaultCase> cases = {
      {"half of a painted ITF", Method::kScanlines, kItf, {{kTrailingBars, 2}}},
      {"a torn ITF",
       Method::kMerged,
       kItf,
       {{kNearShade, 0.7F}, {kFarShade, 0.7F}, {kEndMark, 0.7F}, {kOuterBar, 0.1F}}},

      {"a fit of some of the bars", Method::kBlurFit, kItf, {{kCoverage, 0.6F}}},
      {"a stub with a start of cardboard",
       Method::kBlurFit,
       kCode128,
       {{kCoverage, 0.7F},
        {kEndError, 9},
        {kOddError, 9},
        {kFitError, 0.07F},
        {kFarShade, 0.8F},
        {kEndMark, 0.8F},
        {kTrailingBars, 2}}},
      {"scanlines that dissent", Method::kScanlines, kCodabar, {{kDissenting, 4}, {kSilent, 0.3F}}},
      {"a moved edge",
       Method::kScanlines,
       kCodabar,
       {{kLeastMargin, 0.15F}, {kOddMargin, 6}, {kOddWidth, 7}, {kFaultyBars, 2}}},
      {"two unclear digits",
       Method::kScanlines,
       kEan13,
       {{kLeastMargin, 0.04F},
        {kSecondMargin, 0.08F},
        {kUsualMargin, 0.4F},
        {kOddMargin, 1.45F},
        {kSecondOddMargin, 1.4F},
        {kLength, 95},
        {kAgreeing, 2},
        {kSilent, 0.8F}}},
      {"an unclear DataBar character",
       Method::kScanlines,
       kDataBar,
       {{kLeastMargin, 0.04F}, {kUsualMargin, 0.5F}, {kOddMargin, 2}, {kAgreeing, 1}, {kSilent, 0.9F}}},
      {"a close rival in blur", Method::kBlurFit, kCode39, {{kLeastFitMargin, 5}}},
      {"a painted character",
       Method::kBlurFit,
       kItf,
       {{kOddError, 7}, {kFitError, 0.05F}, {kLeastFitMargin, 60}}},
      {"two close rivals in heavy blur",
       Method::kBlurFit,
       kEan13,
       {{kBlur, 1.4F},
        {kFitError, 0.04F},
        {kLeastFitMargin, 2},
        {kSecondFitMargin, 4},
        {kThirdFitMargin, 12},
        {kUsualFitMargin, 30}}},
      {"a missing module, with no check",
       Method::kInkFit,
       kItf,
       {{kLeastInkMargin, 0}, {kLeastVoidMargin, 0}, {kWidestVoid, 1}, {kMostMissing, 1}}},
      {"many missing modules",
       Method::kInkFit,
       kCode128,
       {{kLeastInkMargin, 0},
        {kSecondInkMargin, 0},
        {kLeastVoidMargin, 0},
        {kSecondVoidMargin, 0},
        {kWidestVoid, 3},
        {kMostMissing, 3},
        {kSecondMissing, 2},
        {kMissingShare, 0.08F},
        {kChangeable, 6},
        {kEdgesOnGrid, 0.75F}}},
  };
  for (const FaultCase& one : cases) {
    const Reading twin = good(one.method, one.symbology);
    EXPECT_TRUE(is_given({twin})) << one.what << ": " << risk_of(twin, {});
    EXPECT_FALSE(is_given({changed(twin, one.fault)}))
        << one.what << ": " << risk_of(changed(twin, one.fault), {});
  }
}

TEST(Judge, TakesTheChecksStrengthFromTheOptions) {
  const Evidence doubts = {{kLeastMargin, 0.3F}, {kOddMargin, 4}, {kTrailingBars, 1}};
  const auto risk_under = [&](Symbology symbology, const char* check, const char* length = nullptr) {
    DecodeOptions options;
    if (check != nullptr) options.set_check(check);
    if (length != nullptr) options.set_length(length);
    return risk_of(changed(good(Method::kScanlines, symbology, options), doubts), {});
  };
  EXPECT_LT(5 * risk_under(Symbology::kItf, "itf"), risk_under(Symbology::kItf, nullptr));
  EXPECT_LT(risk_under(Symbology::kItf, "itf", "itf=14"), risk_under(Symbology::kItf, "itf"));
  EXPECT_LT(5 * risk_under(Symbology::kMsi, nullptr), risk_under(Symbology::kMsi, "msi=none"));
}

TEST(Judge, OneDoubtfulCharacterMattersOnlyWhereTheCheckMayPassIt) {
  const Evidence doubt = {{kLeastFitMargin, 3}};
  EXPECT_TRUE(is_given({changed(good(Method::kBlurFit, Symbology::kCode128), doubt)}));
  EXPECT_FALSE(is_given({changed(good(Method::kBlurFit, Symbology::kItf), doubt)}));
}

TEST(Judge, CountsEveryReadingThatARepairTries) {
  Reading reading =
      changed(good(Method::kInkFit, Symbology::kCode128), {{kLeastInkMargin, 1}, {kWidestVoid, 1}});
  const float plain = risk_of(reading, {});
  reading.is_repaired = true;
  reading.tries = 2;
  const float of_two = risk_of(reading, {});
  const float passing = through_check(reading, ErrorKind::kOneWrong);
  reading.tries = 8;
  EXPECT_GT(of_two, 2 * plain);
  EXPECT_FLOAT_EQ(through_check(reading, ErrorKind::kOneWrong), 4 * passing);
  EXPECT_GE(risk_of(reading, {}) / of_two, 0.99F * std::pow(4.F, fitted_agreement_model().power));
}

TEST(Judge, OtherReadingsOfThePlaceSpeakForItOrAgainstIt) {
  const Reading reading =
      changed(good(Method::kBlurFit, Symbology::kItf), {{kLeastFitMargin, 60}, {kOddError, 1.5F}});
  const Reading other = changed(good(Method::kMerged, Symbology::kItf),
                                {{kLeastMargin, 0.4F}, {kOddMargin, 3}, {kOddWidth, 5}});
  Reading elsewhere = with_text(other, "87654321");
  elsewhere.corners = moved(kJudgedPlace, {0, 200});
  const float alone = risk_of(reading, {});
  const Reading ink = changed(good(Method::kInkFit, Symbology::kItf), {{kWidestVoid, 0.6F}});
  EXPECT_LT(2 * risk_of(ink, std::array{reading}), std::min(risk_of(ink, {}), alone));
  // A method that agrees never raises the risk, even where its kind is the more often wrong.
  EXPECT_LE(risk_of(reading, std::array{other}), std::min(alone, risk_of(other, {})));
  EXPECT_GT(risk_of(reading, std::array{with_text(other, "87654321")}), 5 * alone);
  EXPECT_EQ(risk_of(reading, std::array{elsewhere}), alone);
  // The same method on the same print is no second witness.
  EXPECT_EQ(risk_of(reading, std::vector(9, reading)), alone);
  // But its poorer tries show that the best one was luck.
  EXPECT_GT(risk_of(reading, std::array{changed(reading, {{kLeastFitMargin, 2}, {kOddError, 6}})}),
            1.5F * alone);
}

TEST(Judge, WeighsWhatTheDataSays) {
  Reading gs1 = changed(good(Method::kBlurFit, Symbology::kGs1128), {{kLeastFitMargin, 20}, {kOddError, 3}});
  gs1.match.aim_id = "]C1";
  // There is no month 34.
  EXPECT_GT(risk_of(with_text(gs1, "17623456"), {}), 10 * risk_of(with_text(gs1, "17261231"), {}));
  EXPECT_TRUE(
      is_given({with_text(changed(gs1, good(Method::kBlurFit, Symbology::kGs1128).evidence), "17623456")}));

  const auto risk_of_itf = [](const std::string& digits) {
    return risk_of(with_text(changed(good(Method::kInkFit, Symbology::kItf), {{kWidestVoid, 0.7F}}), digits),
                   {});
  };
  EXPECT_LT(3 * risk_of_itf("15400141288763"), risk_of_itf("15400141288764"));
  // At other lengths, too few labels have the check digit.
  EXPECT_EQ(risk_of_itf("036000291452"), risk_of_itf("036000291453"));
}

TEST(Judge, HardRulesHoldAtAnyLimit) {
  const Reading twin = good(Method::kInkFit, Symbology::kCode128);
  Reading failed = twin;
  failed.match.check_holds = false;
  Reading objected = twin;
  objected.objection = {Outcome::kDismissed, &rule::kSecondReading};
  EXPECT_TRUE(is_given({twin}, 1));
  for (Reading reading : {failed, objected}) {
    Judge judge(1);
    EXPECT_EQ(judge.weigh(reading).outcome, Outcome::kDismissed);
    EXPECT_TRUE(judge.allowed_in_the_end().empty());
  }
}

TEST(Gates, OnTheSurroundingsHoldOnlyWhereNoCheckWouldCatchAPart) {
  for (const auto& [measure, limit, rule] :
       {std::tuple(kFarShade, 0.25F, &rule::kNoPaper), std::tuple(kEndMark, 0.6F, &rule::kNoPaper),
        std::tuple(kEndGlare, 0.25F, &rule::kBurntOut), std::tuple(kEndFading, 0.35F, &rule::kBurntOut),
        std::tuple(kTrailingBars, 0.F, &rule::kMayBePart), std::tuple(kStreak, 0.35F, &rule::kStreak)}) {
    const Reading twin = changed(good(Method::kMerged, Symbology::kItf), {{measure, limit}});
    const Evidence worse = {{measure, limit + 0.05F}};
    EXPECT_TRUE(judge_evidence(twin).passed()) << rule->name;
    EXPECT_EQ(judge_evidence(changed(twin, worse)).rule, rule);
    EXPECT_TRUE(judge_evidence(changed(good(Method::kMerged, Symbology::kEan13), worse)).passed());
  }
}

TEST(Gates, AFitThatMayBeAPartNeedsRoomBeforeTheFramesEdge) {
  const Reading itf = good(Method::kBlurFit, Symbology::kItf);
  EXPECT_TRUE(judge_evidence(changed(itf, {{kRoom, 5}})).passed());
  EXPECT_EQ(judge_evidence(changed(itf, {{kRoom, 4}})).rule, &rule::kNoRoom);
  EXPECT_TRUE(judge_evidence(changed(good(Method::kBlurFit, Symbology::kEan13), {{kRoom, 1}})).passed());
}

TEST(Gates, ACode128WhoseStartWasMadeUpNeedsPaperBeyondIt) {
  const Reading beside_glare = changed(good(Method::kInkFit, Symbology::kCode128), {{kEndGlare, 0.4F}});
  EXPECT_TRUE(judge_evidence(beside_glare).passed());
  EXPECT_EQ(judge_evidence(changed(beside_glare, {{kEndMissing, 0.9F}})).rule, &rule::kBurntOut);
}

TEST(Gates, ADataBarMustBeClearAndItsPiecesFirm) {
  Reading reading = good(Method::kScanlines, Symbology::kDataBar);
  EXPECT_EQ(judge_evidence(changed(reading, {{kLeastMargin, 0.1F}})).rule, &rule::kUnclear);
  EXPECT_TRUE(judge_evidence(changed(reading, {{kLeastMargin, 0.2F}, {kAgreeing, 1}})).passed());
  reading.match.piece = Piece();
  EXPECT_EQ(judge_evidence(changed(reading, {{kAgreeing, 1}})).rule, &rule::kLoosePiece);
  EXPECT_EQ(judge_evidence(changed(reading, {{kDissenting, 1}})).rule, &rule::kLoosePiece);
  EXPECT_TRUE(judge_evidence(changed(reading, {{kAgreeing, 4}, {kDissenting, 1}})).passed());
}

TEST(Judge, AHigherLimitWaitsForEveryStageAndTakesTheSafestReading) {
  const Reading fit = changed(good(Method::kBlurFit, Symbology::kItf), {{kLeastFitMargin, 5}});
  const auto texts_at = [&](float max_risk) {
    Ledger ledger(max_risk);
    for (Reading reading : {with_text(changed(fit, {{kTrailingBars, 2}, {kCoverage, 0.6F}}), "123456"), fit})
      EXPECT_EQ(ledger.judge().weigh(reading).rule, &rule::kRisky);
    ledger.enter_waiting_reads();
    Texts texts;
    for (const Candidate& read : ledger.reads()) texts.push_back(read.reading.value().match.data);
    return texts;
  };
  EXPECT_EQ(texts_at(DecodeOptions::kDefaultMaxRisk), Texts{});
  EXPECT_EQ(texts_at(1), Texts{"12345678"});
}

TEST(Judge, ALoneScanlineWaitsForTheOtherMethods) {
  const Reading lone =
      changed(good(Method::kScanlines, Symbology::kCode128), {{kAgreeing, 1}, {kSilent, 0.9F}});
  EXPECT_TRUE(is_given({changed(lone, {{kAgreeing, 2}})}));
  const auto texts_after = [&](std::optional<Reading> merged) {
    Ledger ledger;
    Reading first = lone;
    EXPECT_EQ(ledger.judge().weigh(first).rule, &rule::kLoneScanline);
    if (merged) ledger.enter({kJudgedPlace, Stage::kMerge, ledger.judge().weigh(*merged), merged});
    ledger.enter_waiting_reads();
    Texts texts;
    for (const Candidate& read : ledger.reads()) texts.push_back(read.reading.value().match.data);
    return texts;
  };
  EXPECT_EQ(texts_after(std::nullopt), Texts{"12345678"});
  EXPECT_EQ(texts_after(with_text(good(Method::kMerged, Symbology::kCode128), "87654321")),
            Texts{"87654321"});
}

TEST(RiskModel, EveryTermIsMonotoneInItsMeasure) {
  for (const ErrorModel& model : fitted_error_models()) {
    for (const auto& [measure, curve] : model.terms) {
      const float sign = info_of(measure).worse == Worse::kHigher ? 1 : -1;
      EXPECT_TRUE(std::ranges::is_sorted(curve.knots, {}, &Curve::Knot::at)) << info_of(measure).name;
      EXPECT_TRUE(std::ranges::is_sorted(curve.knots, {}, [&](Curve::Knot knot) {
        return sign * knot.weight;
      })) << info_of(measure).name;
    }
  }
}

TEST(RiskModel, KnowsEverySymbology) {
  for (const Traits* traits : registry()) {
    const bool is_postal = traits->match_heights != nullptr;
    EXPECT_TRUE(is_given({good(is_postal ? Method::kBarHeights : Method::kScanlines, traits->info.id)}))
        << traits->info.name << " is new, or the weights are too shy of it; tools/fit-risk fits them";
  }
}

}  // namespace
}  // namespace beltscan::test
