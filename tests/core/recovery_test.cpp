#include <zint.h>

#include <numeric>

#include "beltscan/version.h"
#include "core/read/frame_reader.h"
#include "core/recover/kernels.h"
#include "core/symbology/code128.h"
#include "lab/synth/contents.h"
#include "support.h"

namespace beltscan::test {
namespace {

using enum Symbology;

constexpr std::array kFitted = {kCode128, kEan13, kItf, kCode39, kCode93, kUpcE};

DecodeOptions at(Effort effort) {
  DecodeOptions options;
  options.effort = effort;
  return options;
}

Reason reason_for(Canvas& canvas) {
  const FrameResult result = canvas.decode();
  EXPECT_EQ(result.status, Status::kNoRead);
  EXPECT_EQ(result.unread.size(), 1U);
  return result.unread.empty() ? Reason::kUnknown : result.unread[0].reason;
}

TEST(Recovery, FitsWhatBlurHasErasedUnlessEffortIsFast) {
  Random random(1, 0);
  for (const Symbology symbology : kFitted) {
    const Pattern pattern = random_symbol(symbology, random);
    Canvas canvas = Canvas::with(pattern, 2.5F, random.between(0, 360));
    const float clean = canvas.decode().symbols.at(0).confidence;
    canvas.blur(2.5F * 0.85F);
    const FrameResult result = canvas.decode();
    ASSERT_EQ(texts_of(result), Texts{pattern.text}) << name_of(symbology);
    EXPECT_LT(result.symbols[0].confidence, clean) << name_of(symbology);
    EXPECT_EQ(texts_of(canvas.decode(at(Effort::kMax))), Texts{pattern.text});
    EXPECT_EQ(canvas.decode(at(Effort::kFast)).status, Status::kNoRead) << name_of(symbology);
  }
}

TEST(Recovery, FitsTheSymbologyOfAReadingThatIsTooRiskyByItself) {
  DecodeOptions accepting_nothing;
  accepting_nothing.max_risk = 0;
  FrameReader reader(accepting_nothing);
  Random random(2, 0);
  // By its looks, so crisp a DataBar would get no fit for blur.
  Canvas canvas = Canvas::with(random_symbol(kDataBar, random), 4);
  EXPECT_EQ(reader.read(canvas.view()).status, Status::kNoRead);
  EXPECT_TRUE(std::ranges::any_of(reader.refused_readings(), [](const Reading& one) {
    return one.method == Method::kBlurFit && one.match.symbology == kDataBar && one.match.check_holds;
  }));
}

TEST(Recovery, MergesRowsOfWhichNoneIsClean) {
  const Pattern pattern = zint(BARCODE_CODE128, "SCRATCHED-77");
  Canvas canvas = Canvas::with(pattern, 3);
  canvas.plane.stroke({90, 20}, {230, 150}, 9, 30);
  canvas.plane.stroke({470, 20}, {300, 150}, 9, 230);
  EXPECT_EQ(texts_of(canvas.decode(at(Effort::kFast))), Texts{});
  EXPECT_EQ(texts_of(canvas.decode()), Texts{pattern.text});
}

TEST(Recovery, FitsAroundSparks) {
  Random random(3, 0);
  Texts read;
  for (int round = 0; round < 3; ++round) {
    Canvas canvas = Canvas::with(zint(BARCODE_CODE39, "TAPE42"), 3);
    for (int y = 0; y < canvas.plane.height(); ++y) {
      for (float& grey : std::span(canvas.plane.row(y), canvas.plane.width())) grey *= 0.7F;
    }
    const Point tape = canvas.middle() + Point{random.between(-100, 50), 0};
    for (int spark = 0; spark < 12; ++spark) {
      const Point at = tape + Point{random.between(0, 50), random.between(-60, 60)};
      canvas.plane.fill({at.x - 4, at.x + 4}, {at.y - 8, at.y + 8}, 255);
    }
    canvas.blur(2);
    std::ranges::copy(texts_of(canvas.decode()), std::back_inserter(read));
  }
  // With no check, a spark that the stitching does not hide leaves too much doubt.
  EXPECT_GE(read.size(), 2U);
  EXPECT_EQ(read, Texts(read.size(), "TAPE42"));
}

TEST(Recovery, GivesTheRightTextOrNone) {
  Random random(2, 0);
  int read = 0;
  int refused = 0;
  for (int round = 0; round < 48; ++round) {
    const Pattern pattern = random_symbol(kFitted[round % kFitted.size()], random);
    Canvas canvas = Canvas::with(pattern, 2);
    const float paint_at = 30 + random.between(0.1, 0.8) * 2 * static_cast<float>(pattern.width());
    if (round % 4 < 2)
      canvas.plane.fill({paint_at, paint_at + random.between(14, 32)}, {0, 200}, round % 4 == 0 ? 230 : 30);
    canvas.blur(round % 4 < 2 ? random.between(0.5, 1.5) : random.between(1.2, 3.5));
    const Texts texts = texts_of(canvas.decode());
    for (const std::string& text : texts) EXPECT_EQ(text, pattern.text) << round;
    ++(texts.empty() ? refused : read);
  }
  // The rounds lie on both sides of what can be read.
  EXPECT_GE(read, 6);
  EXPECT_GE(refused, 20);
}

TEST(Recovery, DoesNotMendAWrongCheck) {
  for (const float blur : {0.4F, 1.F, 2.F}) {
    Canvas canvas = Canvas::with(code128_of({code128::kStartC, 12, 34, 56, 78, 90}, 1), 3, 10);
    canvas.blur(blur);
    EXPECT_EQ(reason_for(canvas), Reason::kCheckFailed) << blur;
  }
}

TEST(Recovery, TakesEvenStripesForNoCode) {
  Canvas canvas(500, 300);
  for (int stripe = 0; stripe < 40; ++stripe)
    canvas.plane.fill(Interval{50, 54}.shifted(9.5F * static_cast<float>(stripe)), {50, 250}, 30);
  EXPECT_EQ(canvas.decode(only("all")).status, Status::kNoCode);
}

}  // namespace
}  // namespace beltscan::test
