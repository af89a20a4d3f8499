// Locating symbols, and the traps in which readers give wrong or repeated reads.

#include <zint.h>

#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

Pattern parcel(std::string_view text = "JD0123456789") {
  return zint(BARCODE_CODE128, text);
}

TEST(Reading, GivesCornersAngleAndModuleAsTheSymbolIsRead) {
  const Pattern pattern = parcel();
  Canvas canvas(300, 600);
  canvas.draw(pattern, {150, 300}, 3, 90);
  const Symbol symbol = canvas.decode().symbols.at(0);
  const float half = 1.5F * static_cast<float>(pattern.width());
  const Corners expected = {{{210, 300 - half}, {210, 300 + half}, {90, 300 + half}, {90, 300 - half}}};
  for (std::size_t i = 0; i < 4; ++i) EXPECT_LT(length(symbol.corners[i] - expected[i]), 1.5) << i;
  EXPECT_NEAR(symbol.angle, 90, 0.3);
  EXPECT_NEAR(symbol.module_px, 3, 0.02);
}

TEST(Reading, TakesModulesOf1To40Pixels) {
  Pattern pattern = parcel("A1");
  pattern.rows[0].height = 20;
  for (const float module : {1.F, 1.5F, 4.F, 7.F, 13.F, 23.F, 40.F}) {
    EXPECT_EQ(texts_of(Canvas::with(pattern, module, module < 2 || module > 20 ? 0 : 21).decode()),
              Texts{"A1"})
        << module;
  }
}

TEST(Reading, FindsEverySymbolOfASheetInOrder) {
  Canvas canvas(900, 800);
  Texts expected;
  for (int cell = 0; cell < 30; ++cell) {
    expected.push_back("N" + std::to_string(100 + cell));
    Pattern pattern = parcel(expected.back());
    pattern.rows[0].height = 20;
    const int row = cell / 3;
    canvas.draw(pattern, {150 + 300.F * static_cast<float>(cell % 3), 40 + 78.F * static_cast<float>(row)},
                2);
  }
  EXPECT_EQ(texts_of(canvas.decode()), expected);
}

TEST(Reading, TakesASymbolCroppedToItsBarsEvenOneRowHigh) {
  const Pattern pattern = parcel();
  for (const int height : {1, 20, 60}) {
    Canvas canvas(2 * pattern.width(), height);
    canvas.draw(pattern, canvas.middle(), 2);
    EXPECT_EQ(texts_of(canvas.decode()), Texts{pattern.text}) << height;
  }
}

TEST(Reading, TakesLightBarsOnlyWhenAsked) {
  Canvas canvas = Canvas::with(parcel(), 2, 40);
  float* pixels = canvas.plane.row(0);
  std::transform(pixels, pixels + std::ptrdiff_t{canvas.plane.width()} * canvas.plane.height(), pixels,
                 [](float grey) { return 255 - grey; });
  DecodeOptions options;
  EXPECT_EQ(texts_of(canvas.decode(options)), Texts{});
  options.polarity = Polarity::kBoth;
  EXPECT_EQ(texts_of(canvas.decode(options)), Texts{"JD0123456789"});
}

TEST(Traps, TwinsAreTwoAndAFoldedLabelIsOne) {
  const auto stacked = [](std::string_view lower, float gap) {
    Canvas canvas(400, 260);
    canvas.draw(parcel(), {200, 90 - gap / 2}, 2);
    canvas.draw(parcel(lower), {200, 170 + gap / 2}, 2);
    return texts_of(canvas.decode());
  };
  EXPECT_EQ(stacked("JD0123456789", 30), (Texts{"JD0123456789", "JD0123456789"}));
  EXPECT_EQ(stacked("JD0123456789", 6), Texts{"JD0123456789"});
  EXPECT_EQ(stacked("JD0123456700", 6), (Texts{"JD0123456789", "JD0123456700"}));
}

TEST(Traps, NoShortReadAtTheFramesEdgeOrAtABlank) {
  for (const Pattern& pattern :
       {zint(BARCODE_C25INTER, "12345610981077"), zint(BARCODE_EANX, "412345678901")}) {
    const std::string whole = texts_of(Canvas::with(pattern).decode()).at(0);
    for (int kept = 40; kept < pattern.width() - 16; ++kept) {
      Canvas cut(30 + 2 * kept, 48);
      cut.draw(pattern, {30 + static_cast<float>(pattern.width()), 24}, 2);
      EXPECT_EQ(texts_of(cut.decode(only("all"))), Texts{}) << kept;

      Canvas painted = Canvas::with(pattern, 2);
      painted.plane.fill(Interval{0, 24}.shifted(static_cast<float>(30 + 2 * kept)), {0, 500}, 230);
      for (const std::string& text : texts_of(painted.decode(only("all")))) EXPECT_EQ(text, whole) << kept;
    }
  }
}

TEST(Traps, TwoWeakSymbolsMayStandCloseTogether) {
  const Pattern left = zint(BARCODE_C25INTER, "12345678");
  Canvas canvas(500, 120);
  canvas.draw(left, {130, 60}, 2);
  canvas.draw(zint(BARCODE_C25INTER, "87654321"), {160 + 2 * static_cast<float>(left.width()), 60}, 2);
  EXPECT_EQ(texts_of(canvas.decode()), (Texts{"12345678", "87654321"}));
}

TEST(Reading, SurvivesNoiseOfAnySize) {
  Random random(3, 0);
  Decoder decoder(only("all"));
  for (const int width : {1, 2, 15, 16, 33, 300}) {
    for (const int height : {1, 2, 16, 17, 130}) {
      std::vector<std::uint8_t> pixels(static_cast<std::size_t>(width) * height);
      for (std::uint8_t& pixel : pixels) pixel = random.chance(0.5) ? 0 : 255;
      const FrameResult result = decoder.decode(GreyView{pixels.data(), width, height, width});
      EXPECT_EQ(texts_of(result), Texts{});
      EXPECT_EQ(result.width, width);
    }
  }
}

TEST(Reading, HonoursTheStrideAndRefusesABadView) {
  Canvas canvas(900, 120);
  canvas.draw(parcel("LEFT"), {200, 60}, 2);
  canvas.draw(parcel("RIGHT"), {700, 60}, 2);
  GreyView view = canvas.view();
  view.width = 450;
  EXPECT_EQ(texts_of(Decoder().decode(view)), Texts{"LEFT"});
  view.stride = 10;
  EXPECT_EQ(Decoder().decode(view).status, Status::kError);
  EXPECT_EQ(Decoder().decode(GreyView{}).status, Status::kError);
}

}  // namespace
}  // namespace beltscan::test
