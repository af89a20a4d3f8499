// Interlaced frames, whose even and odd rows were taken at different times.

#include <zint.h>

#include "core/geometry.h"
#include "core/read/fields.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

struct Moving {
  std::string text;
  Point place;
  Point step;  // between the fields
  float degrees = 0;
};

Canvas woven(const std::vector<Moving>& symbols) {
  std::array<Canvas, 2> fields = {Canvas(800, 600), Canvas(800, 600)};
  for (const auto& [text, place, step, degrees] : symbols) {
    fields[0].draw(zint(BARCODE_CODE128, text), place, 2.6F, degrees);
    fields[1].draw(zint(BARCODE_CODE128, text), place + step, 2.6F, degrees);
  }
  for (Canvas& field : fields) field.blur(0.6F);
  for (int y = 1; y < 600; y += 2) std::copy_n(fields[1].plane.row(y), 800, fields[0].plane.row(y));
  return std::move(fields[0]);
}

TEST(Fields, GiveAMovingSymbolOnceInTheFramesOwnPixels) {
  for (const float degrees : {0.F, 25.F, 45.F, 70.F, 90.F, 140.F}) {
    for (const Point step : {Point{3, 0}, {7, 0}, {-18, 0}, {45, 0}, {0, 13}}) {
      Canvas frame = woven({{"PK55120076", {400, 300}, step, degrees}});
      for (const FrameResult& result : {frame.decode(), Decoder().decode(bytes_of(frame.jpeg()))}) {
        ASSERT_EQ(texts_of(result), Texts{"PK55120076"}) << degrees << ' ' << step.x;
        EXPECT_EQ(reasons_of(result), Reasons{}) << degrees << ' ' << step.x;
        EXPECT_LE(length(centre_of(result.symbols[0].corners) - Point{400, 300}), length(step) + 8)
            << degrees << ' ' << step.x;
        EXPECT_NEAR(result.symbols[0].module_px, 2.6, 0.1);
        EXPECT_EQ(result.height, 600);
      }
    }
  }
}

TEST(Fields, KeepTwinsApartAndASymbolThatStandsStill) {
  Canvas frame =
      woven({{"TWIN", {200, 100}, {20, 0}}, {"TWIN", {550, 100}, {20, 0}}, {"STILL", {400, 400}, {}, 80}});
  EXPECT_EQ(texts_of(frame.decode()), (Texts{"TWIN", "TWIN", "STILL"}));
}

TEST(Fields, GiveASymbolThatOnlyOneOfThemShowsWhole) {
  for (const float step : {-60.F, 60.F}) {
    const FrameResult result = woven({{"PK55120076", {step > 0 ? 130.F : 190.F, 300}, {step, 0}}}).decode();
    EXPECT_EQ(texts_of(result), Texts{"PK55120076"}) << step;
    EXPECT_EQ(reasons_of(result), Reasons{}) << step;
  }
}

TEST(Fields, GiveTheTrueReasonForASymbolThatCannotBeRead) {
  const FrameResult result = woven({{"PK55120076", {60, 300}, {20, 0}}}).decode();
  EXPECT_EQ(reasons_of(result), Reasons{Reason::kCutOff});
}

TEST(Fields, AreNotSoughtInNoise) {
  const auto is_combed = [](Canvas frame) {
    Random random(5, 0);
    for (int y = 0; y < 600; ++y) {
      for (int x = 0; x < 800; ++x) frame.plane.row(y)[x] += random.between(-60.F, 0.F);
    }
    Image image(frame.view());
    std::vector<Candidate> dismissed;
    for (int step = 0; step < 100; ++step) {
      const Axes axes = {{350.F + static_cast<float>(step), 300}, {1, 0}, {0, 1}};
      dismissed.push_back(
          {axes.box({-50, 50}, {-20, 20}), Stage::kLocate, {Outcome::kDismissed, &rule::kInk}});
    }
    return shows_combing(image, dismissed);
  };
  EXPECT_FALSE(is_combed(Canvas(800, 600)));
  EXPECT_TRUE(is_combed(woven({{"PK55120076", {400, 300}, {7, 0}}})));
}

}  // namespace
}  // namespace beltscan::test
