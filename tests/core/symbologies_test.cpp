// Every table against libzint, on widths and on pixels.

#include <zint.h>

#include "beltscan/error.h"
#include "core/symbology/row_matcher.h"
#include "lab/synth/contents.h"
#include "support.h"

namespace beltscan::test {
namespace {

using enum Symbology;

Texts data_in(const std::vector<float>& widths, const DecodeOptions& options) {
  Texts data;
  RowMatcher matcher(options);
  for (const Match& match : matcher.match({widths})) {
    if (!match.piece) data.push_back(match.data);
  }
  return data;
}

Texts data_in(const Pattern& pattern, const DecodeOptions& options = only("all")) {
  return data_in(widths_of(pattern), options);
}

DecodeOptions checking(std::string_view rule) {
  DecodeOptions options = only("all");
  options.set_check(rule);
  return options;
}

class EachSymbology : public testing::TestWithParam<SymbologyInfo> {};

INSTANTIATE_TEST_SUITE_P(Of, EachSymbology, testing::ValuesIn(symbologies().begin(), symbologies().end()),
                         [](const auto& test) {
                           std::string name(test.param.name);
                           std::erase(name, '-');
                           return name;
                         });

TEST_P(EachSymbology, ReadsAtAnyAngleAndSize) {
  Random random(7, static_cast<std::uint64_t>(GetParam().id));
  for (int round = 0; round < 4; ++round) {
    const Pattern pattern = random_symbol(GetParam().id, random);
    const float degrees = random.between(90 * round, 90 * round + 90);
    const FrameResult result = Canvas::with(pattern, random.between(1.8, 3), degrees).decode(only("all"));
    ASSERT_EQ(texts_of(result), Texts{pattern.text}) << degrees;
    EXPECT_EQ(result.symbols[0].symbology, GetParam().id);
    EXPECT_NEAR(std::remainder(result.symbols[0].angle - degrees, 360), 0, 2);
  }
}

TEST(Widths, MatchOverDataScaleRatioInkAndDirection) {
  RowMatcher matcher(only("all"));
  Random random(11, 0);
  for (int round = 0; round < 3000; ++round) {
    const Traits& traits = *registry()[round % kSymbologyCount];
    if (traits.match_heights != nullptr) continue;
    const Symbology id = traits.info.id;
    const Pattern pattern = random_symbol(id, random);
    const float ratio = random.between(1.8, 3.4);
    const float scale = random.between(1, 40);
    const float ink = random.between(-0.3, 0.3);
    std::vector<float> widths = widths_of(pattern);
    for (std::size_t i = 1; i + 1 < widths.size(); ++i) {
      if (traits.has_two_widths && (widths[i] == 2 || widths[i] == 3)) widths[i] = ratio;
      widths[i] += (i % 2 == 1 ? ink : -ink) + random.between(-0.05, 0.05);
    }
    for (float& width : widths) width *= scale;
    const bool reversed = random.chance(0.5);
    if (reversed) std::reverse(widths.begin(), widths.end());

    std::string expected = pattern.text;
    std::erase_if(expected, [](char letter) { return letter == '(' || letter == ')'; });
    std::vector<Match> wholes;
    for (const Match& match : matcher.match({widths})) {
      if (!match.piece) wholes.push_back(match);
    }
    ASSERT_EQ(wholes.size(), 1U) << name_of(id) << ' ' << pattern.text << " ratio " << ratio;
    std::erase(wholes[0].data, '\035');
    EXPECT_EQ(wholes[0].data, expected);
    EXPECT_EQ(wholes[0].symbology, id);
    EXPECT_EQ(wholes[0].reversed, reversed);
  }
}

TEST(Heights, MatchOverDataAndRefuseAnyOneWrongBar) {
  Random random(12, 0);
  int matched = 0;
  for (const Traits* traits : registry()) {
    for (int round = 0; traits->match_heights != nullptr && round < 40; ++round, ++matched) {
      const Pattern pattern = random_symbol(traits->info.id, random);
      std::vector<bool> tall;
      for (int x = 0; x < pattern.width(); x += 2) tall.push_back(pattern.rows[0].dark[x]);
      EXPECT_EQ(traits->match_heights(tall).value_or(Match{}).data, pattern.text);
      tall[random.bits() % tall.size()].flip();
      EXPECT_FALSE(traits->match_heights(tall).has_value()) << pattern.text;
    }
  }
  EXPECT_GE(matched, 80);
}

TEST(Widths, CoverEachAlphabet) {
  const std::string code39 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";
  EXPECT_EQ(data_in(zint(BARCODE_CODE39, code39)), Texts{code39});
  EXPECT_EQ(data_in(zint(BARCODE_CODABAR, "C0123456789-$:/.+B")), Texts{"C0123456789-$:/.+B"});
  DecodeOptions full_ascii;
  full_ascii.full_ascii = true;
  for (int first = 0; first < 128; first += 16) {
    std::string text;
    for (int code = first; code < first + 16; ++code) text += static_cast<char>(code);
    EXPECT_EQ(data_in(zint(BARCODE_EXCODE39, text), full_ascii), Texts{text});
    EXPECT_EQ(data_in(zint(BARCODE_CODE93, text)), Texts{text});
    EXPECT_EQ(data_in(zint(BARCODE_TELEPEN, text)), Texts{text});
  }
  DecodeOptions numeric;
  numeric.telepen_numeric = true;
  EXPECT_EQ(data_in(zint(BARCODE_TELEPEN_NUM, "00991X"), numeric), Texts{"00991X"});
}

TEST(Widths, Code39MayHaveWideGaps) {
  std::vector<float> widths = widths_of(zint(BARCODE_CODE39, "GAPS-39"));
  for (std::size_t gap = 10; gap + 1 < widths.size(); gap += 10) widths[gap] = 5.3F;
  EXPECT_EQ(data_in(widths, {}), Texts{"GAPS-39"});
}

TEST(Widths, CodabarMayGiveEveryCharacterOnePitch) {
  // As the original does: wide elements are narrower where a character has three, and spaces wider than bars.
  std::vector<float> widths = widths_of(zint(BARCODE_CODABAR, "A01$:.+29D"));
  for (std::size_t first = 1; first + 7 < widths.size(); first += 8) {
    const auto wides = static_cast<float>(std::count(&widths[first], &widths[first + 7], 2.F));
    for (std::size_t i = first; i < first + 7; ++i)
      widths[i] = (widths[i] == 2 ? 1 + 3.3F / wides : 1) + (i % 2 == 1 ? -0.2F : 0.2F);
  }
  EXPECT_EQ(data_in(widths, {}), Texts{"A01$:.+29D"});
}

// The widths of an EAN-8 whose last three digits have moved by `share` of the way to those of another.
std::vector<float> ean8_towards(std::string_view printed, std::string_view other, float share) {
  std::vector<float> widths = widths_of(zint(BARCODE_EANX_CHK, printed));
  const std::vector<float> target = widths_of(zint(BARCODE_EANX_CHK, other));
  for (std::size_t run = 0; run < widths.size(); ++run)
    widths[run] = std::lerp(widths[run], target[run], share);
  return widths;
}

TEST(Widths, AreNotTrustedWhereBlurMayHaveMadeOnesAndTwosOfSevensAndEights) {
  // Both pass the check.
  const std::string printed = "18611878";
  const std::string evened = "18611212";
  EXPECT_EQ(data_in(ean8_towards(printed, evened, 0.4F), {}), Texts{printed});
  EXPECT_EQ(data_in(ean8_towards(printed, evened, 0.6F), {}), Texts{});
  EXPECT_EQ(data_in(ean8_towards(printed, evened, 0.9F), {}), Texts{evened});
}

TEST(Checks, AreRequiredWhenAsked) {
  EXPECT_EQ(data_in(zint(BARCODE_CODE39, "CHECK", 1), checking("code39")), Texts{"CHECK"});
  EXPECT_EQ(data_in(zint(BARCODE_CODE39, "CHECK"), checking("code39")), Texts{});
  EXPECT_EQ(data_in(zint(BARCODE_CODABAR, "A37859B", 1), checking("codabar")), Texts{"A37859B"});
  EXPECT_EQ(data_in(zint(BARCODE_CODABAR, "A37859B"), checking("codabar")), Texts{});
  for (const int kind : {BARCODE_C25INTER, BARCODE_C25IND, BARCODE_C25IATA, BARCODE_C25STANDARD}) {
    const DecodeOptions options = checking(kind == BARCODE_C25INTER ? "itf" : "standard2of5");
    EXPECT_EQ(data_in(zint(kind, "1234567", 1), options), Texts{"12345670"});
    EXPECT_EQ(data_in(zint(kind, "12345671"), options), Texts{});
  }
  EXPECT_EQ(data_in(zint(BARCODE_CODE11, "123-45"), checking("code11=2")), Texts{"123-45"});
  EXPECT_EQ(data_in(zint(BARCODE_CODE11, "123-45", 2)), Texts{});
}

TEST(Checks, EachMsiScheme) {
  const Texts schemes = {"none", "mod10", "mod1010", "mod11", "mod1110"};
  for (int scheme = 0; scheme < 5; ++scheme) {
    for (int number = 2200; number < 2230; ++number) {
      const Texts data = data_in(zint(BARCODE_MSI_PLESSEY, std::to_string(number), scheme),
                                 checking("msi=" + schemes[scheme]));
      ASSERT_EQ(data.size(), 1U) << schemes[scheme] << number;
      EXPECT_TRUE(data[0].starts_with(std::to_string(number)));
    }
    EXPECT_EQ(data_in(zint(BARCODE_MSI_PLESSEY, "1234568"), checking("msi=" + schemes[scheme])).empty(),
              scheme > 0);
  }
}

TEST(DataBar, ExpandedHasEveryEncodation) {
  const std::string gtin = "(01)90012345678908";
  for (const std::string& text :
       {gtin + "(3103)001750", gtin + "(3202)000156", gtin + "(3203)022767", gtin + "(3102)001750(13)100312",
        gtin + "(3205)099999", gtin + "(3922)795", gtin + "(3932)0401234",
        std::string("(10)12A(422)123(21)a-Z_9"), std::string("(01)00012345678905(10)ABC*./1"),
        "(91)" + std::string(68, '7')}) {
    EXPECT_EQ(texts_of(Canvas::with(encode(kDataBarExpanded, text), 2).decode()), Texts{text});
  }
}

TEST(DataBar, StackedFormsAreOneSymbol) {
  for (const float degrees : {0.F, 33.F, 200.F}) {
    for (const int kind : {BARCODE_DBAR_STK, BARCODE_DBAR_OMNSTK}) {
      EXPECT_EQ(texts_of(Canvas::with(zint(kind, "0950600013435"), 3, degrees).decode()),
                Texts{"(01)09506000134352"})
          << kind << ' ' << degrees;
    }
    for (int columns = 1; columns <= 4; ++columns) {
      const Pattern pattern =
          zint(BARCODE_DBAR_EXPSTK, "[01]98898765432106[3202]012345[15]991231[10]AB", columns);
      EXPECT_EQ(texts_of(Canvas::with(pattern, 2, degrees).decode()),
                Texts{"(01)98898765432106(3202)012345(15)991231(10)AB"})
          << columns << ' ' << degrees;
    }
  }
}

TEST(Options, LimitLengthsAndRefuseNonsense) {
  DecodeOptions options;
  EXPECT_EQ(data_in(zint(BARCODE_C25INTER, "1234"), options), Texts{});
  options.set_length("itf=4,10-12");
  EXPECT_EQ(data_in(zint(BARCODE_C25INTER, "1234"), options), Texts{"1234"});
  EXPECT_EQ(data_in(zint(BARCODE_C25INTER, "12345678"), options), Texts{});
  EXPECT_TRUE(only("UCC128")[kGs1128].enabled);
  EXPECT_FALSE(only("ucc128")[kCode128].enabled);
  EXPECT_THROW(only("qr"), UsageError);
  EXPECT_THROW(options.set_length("itf=9-3"), UsageError);
  EXPECT_THROW(options.set_check("code128"), UsageError);
  EXPECT_THROW(options.set_check("msi=mod12"), UsageError);
}

}  // namespace
}  // namespace beltscan::test
