// What is not read gets a row, and its reason is true.

#include <zint.h>

#include "beltscan/batch.h"
#include "core/judge/ledger.h"
#include "core/numbers.h"
#include "core/read/symbols.h"
#include "core/symbology/code128.h"
#include "lab/synth/contents.h"
#include "support.h"

namespace beltscan::test {
namespace {

using enum Symbology;

Pattern with_bad_check(Random& random) {
  std::vector<int> values = {code128::kStartC};
  for (int count = random.integer(5, 9); count > 0; --count) values.push_back(random.integer(0, 99));
  return code128_of(values, random.integer(1, 102));
}

template <typename Change>
void change_greys(Canvas& canvas, const Change& change) {
  for (int y = 0; y < canvas.plane.height(); ++y) {
    for (int x = 0; x < canvas.plane.width(); ++x)
      canvas.plane.row(y)[x] = change(canvas.plane.row(y)[x], static_cast<float>(x));
  }
}

// A simulated frame with this one fault, bad enough that it is seldom read.
Canvas frame_with(Reason fault, Random& random) {
  Pattern pattern = random_symbol(fault == Reason::kNotEnabled ? kPlessey : kCode128, random);
  if (fault == Reason::kCheckFailed) pattern = with_bad_check(random);
  if (fault == Reason::kTooSmall) pattern.rows[0].height = 70;
  const float module = fault == Reason::kTooSmall ? random.between(0.55, 0.7) : random.between(2.2, 3);
  const float degrees = random.between(-6, 6);
  const float length = module * static_cast<float>(pattern.width());
  Canvas canvas(nearest(fault == Reason::kCutOff ? 60 + length * random.between(0.5, 0.8) : 120 + length),
                260);
  canvas.draw(pattern, {60 + length / 2, 130}, module, degrees);
  const float place = 60 + length * random.between(0.3, 0.7);
  const float reach = module * random.between(8, 13);
  if (fault == Reason::kDamaged)
    canvas.plane.fill({place - reach, place + reach}, {0, 260}, random.chance(0.5) ? 230 : 30);
  if (fault == Reason::kGlare)
    change_greys(canvas, [&](float grey, float x) {
      return 0.8F * grey + 400 * std::exp(-square((x - place) / reach / 1.5F));
    });
  if (fault == Reason::kLowContrast) change_greys(canvas, [](float grey, float) { return 120 + grey / 13; });
  if (fault == Reason::kBlur || fault == Reason::kLowContrast)
    canvas.blur(fault == Reason::kBlur ? module * random.between(1.4, 1.7) : 0.8F * module);
  canvas.blur(0.5F);
  const float noise = fault == Reason::kLowContrast ? 2.5F : 2;
  change_greys(canvas, [&](float grey, float) { return grey + random.between(-noise, noise); });
  return canvas;
}

class EachReason : public testing::TestWithParam<Reason> {};
INSTANTIATE_TEST_SUITE_P(Of, EachReason,
                         testing::Values(Reason::kCutOff, Reason::kTooSmall, Reason::kBlur,
                                         Reason::kLowContrast, Reason::kGlare, Reason::kDamaged,
                                         Reason::kCheckFailed, Reason::kNotEnabled),
                         [](const auto& test) {
                           std::string name(name_of(test.param));
                           std::erase(name, '-');
                           return name;
                         });

TEST_P(EachReason, IsGivenForThatOneFault) {
  Random random(31, static_cast<std::uint64_t>(GetParam()));
  // Faint and tiny symbols are read for as long as they are seen, unless nothing is fitted.
  DecodeOptions options;
  if (GetParam() == Reason::kLowContrast || GetParam() == Reason::kTooSmall) options.effort = Effort::kFast;
  Decoder decoder(options);
  int unread = 0;
  int right = 0;
  for (int round = 0; round < 20; ++round) {
    const FrameResult result = decoder.decode(frame_with(GetParam(), random).view());
    unread += result.symbols.empty() ? 1 : 0;
    right += result.symbols.empty() && reasons_of(result) == Reasons{GetParam()} ? 1 : 0;
  }
  EXPECT_GE(unread, 8);
  EXPECT_GE(10 * right, 9 * unread) << right << " of " << unread;
}

TEST(Reasons, WhitePaperIsNoGlare) {
  Canvas canvas = Canvas::with(zint(BARCODE_CODE128, "White paper 2026"), 3);
  canvas.plane.fill({300, 345}, {0, 200}, 230);
  change_greys(canvas, [](float grey, float) { return 1.3F * grey; });
  EXPECT_EQ(reasons_of(canvas.decode()), Reasons{Reason::kDamaged});
}

// Condensed lettering, of which each letter has up to two upright strokes. Lengths are in pixels.
struct Lettering {
  Interval along;
  Interval across;
  float pitch;
  float second_stroke;
  float stroke_width;
  double stroke_chance;

  void draw(Canvas& canvas, Random& random) const {
    for (float letter = along.from; letter < along.to; letter += pitch) {
      for (const float left : {letter, letter + second_stroke}) {
        if (random.chance(stroke_chance)) canvas.plane.fill({left, left + stroke_width}, across, 30);
      }
    }
  }
};

TEST(Reasons, ASoftLineOfUprightStrokesIsNoSymbol) {
  Random random(33, 0);
  for (int line = 0; line < 8; ++line) {
    Canvas canvas(480, 120);
    Lettering{{40, 430}, {50, 70}, 14, 8, 3.4F, 0.75}.draw(canvas, random);
    canvas.blur(1);
    EXPECT_EQ(canvas.decode().status, Status::kNoCode) << line;
  }
}

TEST(Reasons, AFineLineOfUprightStrokesIsNoSymbol) {
  Random random(34, 0);
  for (int line = 0; line < 8; ++line) {
    Canvas canvas(320, 80);
    Lettering{{30, 280}, {32, 47}, 11, 7.3F, 2.8F, 0.85}.draw(canvas, random);
    canvas.blur(0.5F);
    EXPECT_EQ(canvas.decode().status, Status::kNoCode) << line;
  }
}

TEST(Reasons, ABadCheckIsToldAtAnyHeightAndEffort) {
  Random random(32, 0);
  DecodeOptions fast;
  fast.effort = Effort::kFast;
  for (const int height : {4, 12, 300}) {
    Pattern pattern = with_bad_check(random);
    pattern.rows[0].height = height;
    Canvas canvas = Canvas::with(pattern, 2, 20);
    EXPECT_EQ(reasons_of(canvas.decode()), Reasons{Reason::kCheckFailed}) << height;
    EXPECT_EQ(reasons_of(canvas.decode(fast)), Reasons{Reason::kCheckFailed}) << height;
  }
}

TEST(Reasons, WhatTheOptionsExcludeIsNotEnabledAndLeftOutOfTheReadRate) {
  DecodeOptions fourteen;
  fourteen.set_length("itf=14");
  Canvas light = Canvas::with(zint(BARCODE_CODE128, "LIGHT BARS"));
  change_greys(light, [](float grey, float) { return 255 - grey; });
  Totals totals;
  totals.add(Canvas::with(zint(BARCODE_CODE128, "READ")).decode());
  for (const FrameResult& result : {Canvas::with(zint(BARCODE_C25INTER, "12345678")).decode(fourteen),
                                    Canvas::with(zint(BARCODE_EANX, "412345678901")).decode(only("code128")),
                                    Canvas::with(encode(kPostnet, "32201")).decode(), light.decode()}) {
    EXPECT_EQ(reasons_of(result), Reasons{Reason::kNotEnabled}) << totals.frames;
    totals.add(result);
  }
  EXPECT_EQ(totals.no_read, 4);
  EXPECT_EQ(totals.not_enabled, 4);
  EXPECT_EQ(totals.read_rate(), 100);
}

TEST(Reasons, APostalCodeThatFailsIsReported) {
  Pattern pattern = encode(kPostnet, "123456789");
  std::vector<bool>& tall = pattern.rows[0].dark;
  std::copy_n(tall.begin() + 12, 10, tall.begin() + 2);
  EXPECT_EQ(reasons_of(Canvas::with(pattern, 3, 15).decode(only("all"))), Reasons{Reason::kCheckFailed});
  tall[24].flip();
  EXPECT_EQ(reasons_of(Canvas::with(pattern, 3, 15).decode(only("all"))), Reasons{Reason::kDamaged});
}

TEST(Reasons, TwoReadingsOfOnePlaceAreOneNoRead) {
  const Corners box = {{{10, 10}, {210, 10}, {210, 60}, {10, 60}}};
  Ledger ledger;
  for (const char* text : {"ONE", "TWO"})
    ledger.enter(
        {box, Stage::kConfirm, {Outcome::kRead, &rule::kSafe}, Reading{{kCode128, text, "]C0"}, box, 2}});
  const FrameResult result = result_of(ledger.close({}), {});
  EXPECT_EQ(texts_of(result), Texts{});
  EXPECT_EQ(result.unread.size(), 1U);
}

Point place_on_sheet(int index) {
  const int row = index / 6;
  return {125 + 250.F * static_cast<float>(index % 6), 50 + 100.F * static_cast<float>(row)};
}

FrameResult sheet_of_eans(bool painted_over) {
  Random random(33, 0);
  Canvas canvas(6 * 250, 10 * 100);
  for (int place = 0; place < 60; ++place) {
    Pattern pattern = random_symbol(kEan13, random);
    pattern.rows[0].height = 36;
    canvas.draw(pattern, place_on_sheet(place), 2);
  }
  if (painted_over) {
    for (int column = 0; column < 6; ++column)
      canvas.plane.fill(Interval{85, 99}.shifted(250.F * static_cast<float>(column)), {0, 1000}, 30);
  }
  canvas.blur(painted_over ? 1 : 1.6F);
  return canvas.decode();
}

TEST(Reasons, TheWorkAllowedGrowsWithTheSymbolsRead) {
  const FrameResult result = sheet_of_eans(false);
  EXPECT_EQ(result.symbols.size(), 60U);
  EXPECT_EQ(result.detail, "");
}

TEST(Reasons, BlurredSymbolsInARowAreNotGivenUpAsOne) {
  Random random(34, 0);
  Canvas canvas(6 * 246, 8 * 82);
  for (int place = 0; place < 48; ++place) {
    Pattern pattern = random_symbol(kEan13, random);
    pattern.rows[0].height = 28;
    const int row = place / 6;
    canvas.draw(pattern, {123 + 246.F * static_cast<float>(place % 6), 41 + 82.F * static_cast<float>(row)},
                2);
  }
  canvas.blur(1.8F);
  EXPECT_EQ(canvas.decode().symbols.size(), 48U);
}

TEST(Reasons, WhatIsLeftWhenTheWorkRunsOutIsReported) {
  const FrameResult result = sheet_of_eans(true);
  for (int place = 0; place < 60; ++place) {
    const auto holds = [&](const auto& row) { return contains(row.corners, place_on_sheet(place), 0); };
    EXPECT_TRUE(std::ranges::any_of(result.unread, holds) || std::ranges::any_of(result.symbols, holds))
        << place;
  }
  const Reasons reasons = reasons_of(result);
  EXPECT_GT(std::count(reasons.begin(), reasons.end(), Reason::kBudget), 0);
  EXPECT_TRUE(has(result.detail, "budget"));
}

}  // namespace
}  // namespace beltscan::test
