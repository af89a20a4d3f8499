// Symbols that are easily taken for other text.

#include <zint.h>

#include <bitset>

#include "beltscan/error.h"
#include "core/numbers.h"
#include "core/read/trailing_bars.h"
#include "core/symbology/code128.h"
#include "core/symbology/databar_expanded_bits.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

using enum Symbology;

// The bits of ISO/IEC 24724's general-purpose field.
constexpr std::string_view kToLetters = "0000";
constexpr std::string_view kBitsOfA = "100000";
constexpr std::string_view kFnc1 = "01111";
constexpr std::string_view kToDigits = "000";

std::string pair_of(int digits) {
  return std::bitset<7>(8 + 11 * (digits / 10) + digits % 10).to_string();
}

// (10)A, and these bits after its separator.
std::optional<std::string> after_letters(const std::string& rest) {
  std::string bits =
      "00000" + pair_of(10) + std::string(kToLetters) + std::string(kBitsOfA) + std::string(kFnc1) + rest;
  bits += "0000001000010000100";
  std::vector<int> characters;
  for (std::size_t first = 0; first + 12 <= bits.size(); first += 12)
    characters.push_back(std::stoi(bits.substr(first, 12), nullptr, 2));
  return decode_expanded_bits(characters);
}

TEST(DataBarExpanded, TellsANeedlessLatchByItsBits) {
  for (const int digits : {0, 1, 2, 3, 11, 17, 21, 37, 42, 70, 80, 91, 99}) {
    const std::string field = pair_of(digits) + pair_of(12) + pair_of(34);
    const std::string expected = "10A\x1D" + std::to_string(100 + digits).substr(1) + "1234";
    EXPECT_EQ(after_letters(field), expected);
    if (digits != 70) {
      EXPECT_EQ(after_letters(std::string(kToDigits) + field), expected);
    }
  }
  // Latched, 70 has the bits of 02. An earlier latch settles it.
  const std::string latched = std::string(kToDigits) + pair_of(21) + std::string(kToLetters) +
                              std::string(kBitsOfA) + std::string(kFnc1) + std::string(kToDigits);
  EXPECT_EQ(after_letters(latched + pair_of(70) + pair_of(12)),
            "10A\x1D"
            "21A\x1D"
            "7012");
}

TEST(DataBarExpanded, KeepsABadFieldAsItIs) {
  const FrameResult result =
      Canvas::with(zint(BARCODE_DBAR_EXP, "[01]11605178298882[10]67AW[37]6[17]000000"), 2).decode();
  ASSERT_EQ(texts_of(result), Texts{"(01)11605178298882(10)67AW(37)6(17)000000"});
  EXPECT_EQ(result.symbols[0].flags, Texts{"gs1-invalid"});
}

TEST(DataBarExpanded, StackedRowsAreRiskierWithABadField) {
  const auto risk_with = [](const std::string& date) {
    const Pattern stack = zint(BARCODE_DBAR_EXPSTK, "[01]11605178298882[10]67AW[17]" + date);
    EXPECT_GT(stack.rows.size(), 1U);
    return Canvas::with(stack).decode().symbols.at(0).risk.value();
  };
  // There is no month 0.
  EXPECT_GT(risk_with("260024"), 10 * risk_with("261224"));
}

TEST(DataBarExpanded, IsDrawnWithIdentifier235OnlyAtItsEnd) {
  EXPECT_THROW(encode(kDataBarExpanded, "(235)AB(10)CD"), UsageError);
  EXPECT_EQ(texts_of(Canvas::with(encode(kDataBarExpanded, "(10)CD(235)AB")).decode()),
            Texts{"(10)CD(235)AB"});
}

TEST(Gs1, KeepsTheFieldsBeforeAnUnknownIdentifier) {
  const FrameResult result = Canvas::with(zint(BARCODE_GS1_128, "[00]387642709795037735[89]9901")).decode();
  ASSERT_EQ(texts_of(result), Texts{"00387642709795037735899901"});
  ASSERT_EQ(result.symbols[0].fields.size(), 1U);
  EXPECT_EQ(result.symbols[0].fields[0].value, "387642709795037735");
}

// With a line between the rows, but for the start and the stop.
Pattern codablock(std::string_view text, int columns, int height) {
  const Pattern bare = zint(BARCODE_CODABLOCKF, text, columns);
  Pattern block = bare;
  block.rows.clear();
  for (const Pattern::Row& row : bare.rows) {
    if (!block.rows.empty()) {
      block.rows.push_back({row.dark, 1});
      std::fill(block.rows.back().dark.begin() + 11, block.rows.back().dark.end() - 13, true);
    }
    block.rows.push_back({row.dark, height});
  }
  return block;
}

TEST(Codablock, RowsAreNoSymbols) {
  Random random(61, 0);
  for (int round = 0; round < 12; ++round) {
    const std::string text = random.text(round % 2 == 0 ? "0123456789" : "ABCDEFGHabcdefgh0123", 8, 40);
    const Pattern block = codablock(text, random.integer(9, 14), round % 3 == 0 ? 22 : 10);
    Canvas canvas = Canvas::with(block, random.between(2, 3), random.between(0, 360));
    canvas.blur(random.between(0.4, 1.4));
    const FrameResult result = canvas.decode();
    EXPECT_EQ(texts_of(result), Texts{}) << text;
    EXPECT_EQ(reasons_of(result), Reasons{}) << text;
  }
}

TEST(Codablock, ALoneCode128MayBeginAsARowDoes) {
  for (const float blur : {0.4F, 2.F}) {
    Canvas canvas = Canvas::with(code128_of({code128::kStartA, code128::kCodeC, 12, 34, 56, 78}), 3, 25);
    canvas.blur(blur);
    EXPECT_EQ(texts_of(canvas.decode()), Texts{"12345678"}) << blur;
  }
}

TEST(Packs, AFittedEanKeepsItsAddOn) {
  DecodeOptions fast;
  fast.effort = Effort::kFast;
  for (const std::string addon : {"52495", "07", ""}) {
    for (const float degrees : {8.F, 190.F}) {
      Canvas canvas =
          Canvas::with(zint(BARCODE_EANX, "978088427178" + (addon.empty() ? "" : '+' + addon)), 3, degrees);
      canvas.blur(2.3F);
      EXPECT_EQ(texts_of(canvas.decode(fast)), Texts{});
      const FrameResult result = canvas.decode();
      ASSERT_EQ(texts_of(result), Texts{"9780884271789"});
      EXPECT_EQ(result.symbols[0].addon, addon);
    }
  }
}

TEST(Packs, BarsOfBareMetalMayOutshineWhitePaint) {
  const auto with_ground = [](float ground) {
    Canvas canvas = Canvas::with(zint(BARCODE_UPCA, "04900004256"));
    for (int y = 0; y < canvas.plane.height(); ++y) {
      for (float& grey : std::span(canvas.plane.row(y), canvas.plane.width()))
        grey = ground + (230 - grey) / 4;
    }
    return canvas.decode();
  };
  EXPECT_EQ(texts_of(with_ground(180)), Texts{"049000042566"});
  EXPECT_EQ(reasons_of(with_ground(60)), Reasons{Reason::kNotEnabled});
}

TEST(Streaks, AlongTheBarsWithholdOnlyASymbolWithNoCheck) {
  const auto streaked = [](const Pattern& pattern, bool on_both_sides) {
    Canvas canvas(520, 400);
    canvas.draw(pattern, canvas.middle(), 3);
    const float* middle = canvas.plane.row(200);
    const auto bar = std::search_n(middle + 230, middle + 520, 3, 60.F, std::less<>()) - middle;
    for (int y = on_both_sides ? 0 : 200; y < 400; ++y) std::fill_n(canvas.plane.row(y) + bar, 3, 20.F);
    return canvas.decode();
  };
  EXPECT_EQ(streaked(encode(kItf, "070429"), true).status, Status::kNoRead);
  EXPECT_EQ(texts_of(streaked(encode(kItf, "070429"), false)), Texts{"070429"});
  EXPECT_EQ(texts_of(streaked(encode(kCode128, "070429"), true)), Texts{"070429"});
}

TEST(Misreads, ScanlinesThroughOneFlawDoNotSpeakForADataBar) {
  // These differ in one character, and have the same check.
  const std::string text = "(01)90012345678908(3102)001750(13)100312";
  Pattern flawed = encode(kDataBarExpanded, "(01)90012345651642(3102)001750(13)100312");
  flawed.rows = {{flawed.rows[0].dark, 38}, {encode(kDataBarExpanded, text).rows[0].dark, 12}};
  Canvas canvas = Canvas::with(flawed, 2.2F, 2);
  canvas.blur(1.2F);
  const FrameResult result = canvas.decode();
  EXPECT_TRUE(texts_of(result) == Texts{text} || result.status == Status::kNoRead);
}

TEST(Misreads, ABlankDoesNotPartAnItfInTwo) {
  const auto with_blank = [](std::size_t modules) {
    Pattern both = encode(kItf, "729854");
    const std::vector<bool> rest = encode(kItf, "59715400").rows[0].dark;
    auto& dark = both.rows[0].dark;
    dark.resize(dark.size() + modules);
    dark.insert(dark.end(), rest.begin(), rest.end());
    return Canvas::with(both, 3, 10).decode();
  };
  EXPECT_EQ(with_blank(9).status, Status::kNoRead);  // all that is missing of 7298545659715400
  EXPECT_EQ(texts_of(with_blank(10)).size(), 2U);
}

TEST(Packs, ASheenOnTheLastBarsDoesNotMakeTheQuietZoneCardboard) {
  const Pattern pattern = encode(Symbology::kCode128, "In a bag 2026");
  Canvas canvas(600, 160);
  canvas.draw(pattern, canvas.middle(), 2);
  canvas.blur(1.5F);
  const float sheen = canvas.middle().x + static_cast<float>(pattern.width()) - 22;
  for (int y = 0; y < canvas.plane.height(); ++y) {
    float* row = canvas.plane.row(y);
    for (int x = 0; x < canvas.plane.width(); ++x) {
      const float away = (static_cast<float>(x) - sheen) / 30;
      row[x] = 0.5F * row[x] + 60 * std::exp(-away * away);
    }
  }
  EXPECT_EQ(texts_of(canvas.decode()), Texts{"In a bag 2026"});
}

TEST(Misreads, AWideDarkRunMayBeMoreBarsOnlyBesideABlurredFit) {
  // The shortest ITF, and after its quiet zone a dark run of twelve modules.
  constexpr float kModule = 3;
  const std::vector<float> widths = {20, 1, 1, 1, 1, 3, 1, 1, 3, 1, 1, 1, 1, 3, 3, 3, 1, 1, 12, 12, 80};
  Canvas canvas = Canvas::of_widths(widths, kModule);
  Image image(canvas.view());
  const auto lines_with_bars = [&](float blur) {
    const Corners box = Axes{{}, {kModule, 0}, {0, kModule}}.box({20, 47}, {7, 37});
    const Reading fit = {{kItf, "12", ""}, box, kModule, Method::kBlurFit, {{Measure::kBlur, blur}}};
    ScanlineReader reader({});
    return count_trailing_bars(fit, true, {image, false}, reader);
  };
  EXPECT_EQ(lines_with_bars(0.3F), 0);
  EXPECT_EQ(lines_with_bars(0.8F), 2);
}

TEST(Misreads, GlareIsNoQuietZone) {
  // What is left after the first pair, whose last bars are narrow, begins like a symbol.
  const Pattern pattern = encode(Symbology::kItf, "9354503542332509");
  for (int hidden = 0; hidden < 130; hidden += 2) {
    Canvas canvas = Canvas::with(pattern);
    for (int y = 0; y < canvas.plane.height(); ++y) {
      float* row = canvas.plane.row(y);
      for (int x = 0; x < canvas.plane.width(); ++x) row[x] = x < hidden ? 255 : 0.7F * row[x];
    }
    const Texts texts = texts_of(canvas.decode());
    EXPECT_TRUE(texts == Texts{"9354503542332509"} || (texts.empty() && hidden > 0)) << hidden;
  }
}

}  // namespace
}  // namespace beltscan::test
