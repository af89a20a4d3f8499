#include "core/judge/repair.h"

#include "core/symbology/code128.h"
#include "core/symbology/row_matcher.h"
#include "support.h"

namespace beltscan::test {
namespace {

// A fit of Start C, 12, 34, 56, the check and the stop, whose second character was taken for `read`.
class CheckChoice : public testing::Test {
 protected:
  static constexpr int kPlace = 2;

  InkChoice choose(int read, const InkFit::Character& character, bool may_repair = true) {
    fit.parse = {
        &*std::ranges::find(lattices(), Symbology::kCode128, &Lattice::symbology),
        {{0, 2}, {1, 12}, {1, read}, {1, 56}, {1, (code128::kStartC + 12 + 2 * 34 + 3 * 56) % 103}, {2, 0}},
        {},
        {}};
    fit.characters[kPlace] = character;
    RowMatcher matcher({}, true);
    return choose_by_check(fit, check_of(Symbology::kCode128, {}), may_repair, [&](const Parse& parse) {
      const std::vector<float> widths = beltscan::widths_of(parse);
      return std::optional(matcher.match({widths}).front());
    });
  }

  InkFit fit = {{}, std::vector<InkFit::Character>(6, {0, 0, 4, {}}), {}};
};

TEST_F(CheckChoice, TheCheckChoosesOnlyWhereInkIsMissing) {
  const InkChoice choice = choose(35, {0, 1, 4, {{7, 0.1F}, {34, 0.2F}}});
  EXPECT_EQ(choice.match.value().data, "123456");
  EXPECT_EQ(choice.repaired, kPlace);
  EXPECT_EQ(choice.tries, 3);
  EXPECT_TRUE(choice.objection.passed());
  EXPECT_FALSE(choose(35, {0, 0, 4, {{7, 0.1F}, {34, 0.2F}}}).match.value().check_holds);
  EXPECT_FALSE(choose(35, {0, 1, 4, {{7, 0.1F}, {34, 2}}}).match.value().check_holds);
  EXPECT_EQ(choose(35, {0, 1, 4, {{34, 0.2F}}}, false).objection.rule, &rule::kNoRepair);
}

TEST_F(CheckChoice, TriesOnlyAFewReadings) {
  InkFit::Character character = {0, 1, 4, {}};
  for (int glyph = 28; glyph < 35; ++glyph) character.rivals.push_back({glyph, 0.1F});
  EXPECT_TRUE(choose(35, character).objection.passed());
  character.rivals.push_back({1, 0.1F});
  EXPECT_EQ(choose(35, character).objection.rule, &rule::kManyReadings);
}

TEST_F(CheckChoice, IsRefusedIfAFaultThatShowsCouldMakeASecondValidReading) {
  // 10, 35, 56 has the check of 12, 34, 56.
  for (const int original : {10, 11}) {
    fit.characters[1].rivals = {{original, 2, true}};
    EXPECT_EQ(choose(35, {0, 1, 4, {{34, 0.2F}}}).objection.rule,
              original == 10 ? &rule::kSecondReading : nullptr);
  }
}

}  // namespace
}  // namespace beltscan::test
