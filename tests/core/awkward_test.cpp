// Sharp symbols whose shape or light is odd, and stripes that are no symbol.

#include <zint.h>

#include "beltscan/synth.h"
#include "core/judge/rules.h"
#include "core/judge/surfaces.h"
#include "core/numbers.h"
#include "core/recover/module_sizes.h"
#include "lab/synth/contents.h"
#include "support.h"

namespace beltscan::test {
namespace {

using enum Symbology;

// A canvas of the same size, whose grey at each pixel is `grey_at(middle of the pixel)`.
template <typename Greys>
Canvas repainted(const Canvas& like, const Greys& grey_at) {
  Canvas canvas(like.plane.width(), like.plane.height());
  for (int y = 0; y < canvas.plane.height(); ++y) {
    for (int x = 0; x < canvas.plane.width(); ++x)
      canvas.plane.row(y)[x] = grey_at(Point{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F});
  }
  return canvas;
}

Canvas flat_label(const Pattern& pattern, float module) {
  Canvas canvas(1000, 560);
  canvas.draw(pattern, canvas.middle(), module);
  return canvas;
}

Texts texts_of_jpeg(Canvas& canvas) {
  return texts_of(Decoder().decode(bytes_of(canvas.jpeg())));
}

TEST(AwkwardShapes, AShearedSymbolReadsAndItsOutlineLeansWithIt) {
  Pattern pattern = zint(BARCODE_CODE128, "SHEARED-2026");
  pattern.rows[0].height = 30;
  const Canvas flat = flat_label(pattern, 2.6F);
  for (const float shear : {-0.9F, 0.5F, 0.8F}) {
    Canvas canvas = repainted(flat, [&](Point at) {
      return flat.plane.at({at.x, at.y - shear * (at.x - 500)});
    });
    canvas.blur(0.5F);
    EXPECT_EQ(texts_of_jpeg(canvas), Texts{pattern.text}) << shear;
    const FrameResult result = canvas.decode();
    ASSERT_EQ(texts_of(result), Texts{pattern.text}) << shear;
    const Point axis = axis_of(result.symbols[0].corners);
    EXPECT_NEAR(axis.y / axis.x, shear, 0.05);
  }
}

TEST(AwkwardShapes, AFoldMayLieAnywhereInASymbol) {
  Random random(41, 0);
  int read = 0;
  for (int round = 0; round < 18; ++round) {
    const Pattern pattern = random_symbol(std::array{kCode128, kEan13, kCode39}[round % 3], random);
    const Canvas flat = flat_label(pattern, 3.4F);
    const float crease = 500 + 3.4F * static_cast<float>(pattern.width()) * random.between(-0.3, 0.3);
    Canvas canvas = repainted(flat, [&](Point at) {
      return at.x < crease ? flat.plane.at(at)
                           : 0.55F * flat.plane.at({crease + 1.55F * (at.x - crease), at.y});
    });
    canvas.blur(0.5F);
    for (const std::string& text : texts_of(canvas.decode())) {
      EXPECT_EQ(text, pattern.text) << round;
      ++read;
    }
  }
  EXPECT_GE(read, 15);
}

TEST(AwkwardShapes, ASymbolAroundABottleReads) {
  for (const Pattern& pattern : {zint(BARCODE_CODE128, "BOTTLE-77"), zint(BARCODE_EANX, "4123456789018")}) {
    const Canvas flat = flat_label(pattern, 5);
    // Its ends are seen from 65 degrees.
    const float radius = 2.5F * static_cast<float>(pattern.width()) / 1.13F;
    Canvas canvas = repainted(flat, [&](Point at) {
      const float angle = std::asin(std::clamp((at.x - 500) / radius, -0.99F, 0.99F));
      return flat.plane.at({500 + radius * angle, at.y}) * (0.4F + 0.6F * std::cos(angle));
    });
    canvas.blur(0.5F);
    EXPECT_EQ(texts_of(canvas.decode()), Texts{pattern.text});
  }
}

// The sizes of the pairs of a Code 128, whose module is `size_at(share of its length)` steps.
template <typename Size>
std::vector<int> pairs_of(const Size& size_at) {
  const std::vector<float> widths = widths_of(zint(BARCODE_CODE128, "Pairs of bars 0123"));
  std::vector<int> pairs;
  for (std::size_t run = 1; run + 2 < widths.size(); ++run)
    pairs.push_back(steps_of_factor(widths[run] + widths[run + 1]) +
                    size_at(static_cast<float>(run) / static_cast<float>(widths.size())));
  return pairs;
}

TEST(ModuleSizes, AreFoundOnBothSidesOfAFoldAndAnEvenSymbolGainsNothing) {
  const FreePath even = fit_freely(pairs_of([](float) { return 35; }));
  EXPECT_EQ(even.sizes, std::vector(even.sizes.size(), 35));
  EXPECT_FLOAT_EQ(even.cost, even.level_cost);

  const FreePath folded = fit_freely(pairs_of([](float share) { return share < 0.6F ? 35 : 22; }));
  EXPECT_NEAR(folded.sizes[folded.sizes.size() / 2], 35, 1);
  EXPECT_NEAR(folded.sizes[folded.sizes.size() * 2 / 3], 22, 1);
  EXPECT_LT(folded.cost, folded.level_cost - 20);
}

TEST(AwkwardLight, ASecondExposureIsRemoved) {
  const Pattern pattern = zint(BARCODE_CODE128, "TWO-FLASHES");
  const Canvas flat = flat_label(pattern, 3);
  for (const float delay : {-7.F, 4.F, 6.F}) {
    Canvas canvas = repainted(flat, [&](Point at) {
      return 0.6F * flat.plane.at(at) + 0.4F * flat.plane.at({at.x - delay, at.y});
    });
    canvas.blur(0.5F);
    EXPECT_EQ(texts_of(canvas.decode()), Texts{pattern.text}) << delay;
  }
}

TEST(AwkwardSizes, TheSkimFindsALargeSymbolOfPureBlack) {
  const Pattern pattern = zint(BARCODE_EANX_CHK, "90311017");
  for (const float module : {9.F, 11.5F, 14.F}) {
    Canvas flat(1600, 1200);
    flat.draw(pattern, flat.middle(), module, 20);
    Canvas canvas =
        repainted(flat, [&](Point at) { return std::clamp(1.4F * (flat.plane.at(at) - 35), 0.F, 255.F); });
    EXPECT_EQ(texts_of_jpeg(canvas), Texts{pattern.text}) << module;
  }
}

TEST(AwkwardSizes, EveryTinySymbolOfAStackInDensePrintIsRead) {
  SynthOptions options;
  options.width = 1600;
  options.height = 960;
  options.symbologies = {kCode128};
  options.symbols = {3, 3};
  Conditions& conditions = options.conditions;
  conditions.module = {1, 1.2};
  conditions.angle = {-3, 3};
  conditions.height = {15, 17};
  conditions.length = {8, 12};
  conditions.labels = {5, 5};
  conditions.clutter = {12, 12};
  conditions.ink = {-0.2, -0.1};
  conditions.sharpening = {0.8, 0.8};
  std::size_t labelled = 0;
  std::size_t read = 0;
  for (int index = 0; index < 3; ++index) {
    const SynthFrame frame = render_frame(options, index);
    labelled += frame.labels.size();
    for (const std::string& text : texts_of(Decoder().decode(frame.jpeg)))
      read += std::ranges::count(frame.labels, text, &SynthFrame::Label::text);
  }
  EXPECT_GE(20 * read, 19 * labelled) << read << " of " << labelled;
}

// An EAN-13 that ends two modules from each side of the frame.
Canvas tight_crop(const Pattern& pattern) {
  Canvas canvas(3 * (pattern.width() + 4), 120);
  canvas.draw(pattern, canvas.middle(), 3);
  return canvas;
}

TEST(AwkwardCrops, AWholeSymbolAtTheFramesEdgeIsFitted) {
  const Pattern pattern = zint(BARCODE_EANX, "4600338001623");
  for (const float blur : {1.8F, 2.2F, 2.6F}) {
    Canvas canvas = tight_crop(pattern);
    canvas.blur(blur);
    EXPECT_EQ(texts_of(canvas.decode()), Texts{pattern.text}) << blur;
  }
}

TEST(AwkwardCrops, AWholeSymbolThatDoesNotReadIsNotCalledCutOff) {
  Canvas canvas = tight_crop(zint(BARCODE_EANX, "4600338001623"));
  canvas.blur(2);
  DecodeOptions strict;
  strict.max_risk = 1e-7F;
  const Reasons reasons = reasons_of(canvas.decode(strict));
  ASSERT_EQ(reasons.size(), 1U);
  EXPECT_NE(reasons[0], Reason::kCutOff);
}

TEST(AwkwardPrint, GapsInWideBarsDoNotMakeASymbolTooSmall) {
  Random random(42, 0);
  int unread = 0;
  for (int round = 0; round < 8; ++round) {
    Canvas canvas = Canvas::with(random_symbol(kCodabar, random), 3);
    for (float x = 0; x < static_cast<float>(canvas.plane.width()); x += random.between(5, 9))
      canvas.plane.fill({x, x + 1}, {0, 500}, 230);
    canvas.blur(0.4F);
    const Reasons reasons = reasons_of(canvas.decode());
    unread += count_of(reasons);
    EXPECT_EQ(std::ranges::count(reasons, Reason::kTooSmall), 0) << round;
  }
  EXPECT_GE(unread, 4);
}

// Stripes of random greys over the whole frame, whose widths are drawn from `widths`.
Canvas striped_surface(Interval widths, Interval greys, float slope, Random& random) {
  Plane line(2000, 2, 0);
  for (float x = 0, width = 0; x < 2000; x += width) {
    width = random.between(widths.from, widths.to);
    line.fill({x, x + width}, {0, 2}, random.between(greys.from, greys.to));
  }
  return repainted(Canvas(1100, 800), [&](Point at) { return line.at({at.x + slope * at.y, 1}); });
}

TEST(AwkwardSurfaces, PanellingWoodAndColumnNoiseAreNoSymbols) {
  Random random(43, 0);
  for (int round = 0; round < 3; ++round) {
    Canvas panels = striped_surface({3, 45}, {25, 150}, 0.4F, random);
    panels.blur(0.6F);
    EXPECT_EQ(panels.decode().status, Status::kNoCode) << round;
    Canvas wood = striped_surface({3, 7}, {80, 150}, 0.7F, random);
    wood.blur(2.5F);
    EXPECT_EQ(wood.decode().status, Status::kNoCode) << round;
    EXPECT_EQ(striped_surface({1, 1}, {160, 200}, 0, random).decode().status, Status::kNoCode) << round;
  }
}

TEST(AwkwardSurfaces, TwoDismissalsSpeakForLikeStripesNearbyAndNotForALabel) {
  const auto stripes_at = [](Point place, float pitch, float contrast, Point along = {1, 0}) {
    return StripedRegion{.axes = {place, along, turned(along)},
                         .span = {-100, 100},
                         .bar_extent = {-300, 300},
                         .pitch = pitch,
                         .contrast = contrast};
  };
  const StripedRegion wood = stripes_at({500, 500}, 8, 40);
  Surfaces surfaces;
  surfaces.note(wood, {Outcome::kDismissed, &rule::kManyGreys});
  surfaces.note(wood, {Outcome::kDismissed, &rule::kUnlikeLines});
  EXPECT_TRUE(surfaces.judge(wood).passed());
  surfaces.note(wood, {Outcome::kDismissed, &rule::kManyGreys});
  EXPECT_EQ(surfaces.judge(stripes_at({620, 700}, 9, 45)).rule, &rule::kManyGreys);
  EXPECT_TRUE(surfaces.judge(stripes_at({620, 700}, 9, 90)).passed());
  EXPECT_TRUE(surfaces.judge(stripes_at({620, 700}, 4, 45)).passed());
  EXPECT_TRUE(surfaces.judge(stripes_at({620, 700}, 9, 45, {0.8F, 0.6F})).passed());
  EXPECT_TRUE(surfaces.judge(stripes_at({1500, 700}, 9, 45)).passed());
}

TEST(AwkwardSurfaces, ABlurredSymbolAlongTheGrainOfWoodStillReads) {
  Random random(44, 0);
  const Pattern pattern = zint(BARCODE_CODE128, "ON-A-PALLET");
  Canvas label = Canvas::with(pattern, 3);
  Canvas wood = striped_surface({3, 7}, {80, 150}, 0, random);
  for (int y = 0; y < label.plane.height(); ++y)
    std::copy_n(label.plane.row(y), label.plane.width(), wood.plane.row(y + 200) + 300);
  wood.blur(2.2F);
  EXPECT_EQ(texts_of_jpeg(wood), Texts{pattern.text});
}

TEST(AwkwardSurfaces, ASymbolThatFillsTheFrameAndIsCutAtBothEndsStillGetsItsRow) {
  Pattern pattern = zint(BARCODE_CODE128, "CLOSE-UP OF A LONG SYMBOL");
  pattern.rows[0].height = 200;
  Canvas canvas(700, 500);
  canvas.draw(pattern, canvas.middle(), 4, 5);
  canvas.blur(0.8F);
  EXPECT_EQ(reasons_of(canvas.decode()), Reasons{Reason::kCutOff});
}

}  // namespace
}  // namespace beltscan::test
