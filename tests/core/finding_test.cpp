// No clean symbol is lost, whatever its shape and whatever is around it.

#include <zint.h>

#include "core/numbers.h"
#include "core/read/frame_reader.h"
#include "lab/synth/contents.h"
#include "support.h"

namespace beltscan::test {
namespace {

using enum Symbology;

Pattern of_height(Pattern pattern, int modules) {
  pattern.rows[0].height = modules;
  return pattern;
}

Texts sorted(Texts texts) {
  std::sort(texts.begin(), texts.end());
  return texts;
}

// Both as pixels and through the skim, which takes frames of a quarter megapixel or more.
void expect_reads(Canvas& canvas, const Texts& texts) {
  EXPECT_EQ(sorted(texts_of(canvas.decode())), sorted(texts)) << "from pixels";
  EXPECT_EQ(sorted(texts_of(Decoder().decode(bytes_of(canvas.jpeg())))), sorted(texts)) << "from a JPEG";
}

struct Drawn {
  Pattern pattern;
  float module;
  float degrees;
};

Drawn any_symbol(int round) {
  constexpr std::array kKinds = {kCode128, kEan13, kCode39, kItf, kGs1128};
  Random random(21, round);
  const Pattern pattern = random_symbol(kKinds[round % kKinds.size()], random);
  const int height = random.integer(4, round % 2 == 0 ? 8 : 30);
  const float module = random.between(1.8, 2.4);
  return {of_height(pattern, height), module, random.between(0, 360)};
}

Canvas drawn_on(const Drawn& symbol, int width, int height, Point middle) {
  Canvas canvas(width, height);
  canvas.draw(symbol.pattern, middle, symbol.module, symbol.degrees);
  return canvas;
}

class Property : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Seed, Property, testing::Range(0, 10));

TEST_P(Property, PaddingTallerBarsATurnOrANeighbourLoseNothing) {
  Drawn symbol = any_symbol(GetParam());
  const Texts text = {symbol.pattern.text};
  EXPECT_EQ(texts_of(Canvas::with(symbol.pattern, symbol.module, symbol.degrees).decode()), text);

  Canvas padded = drawn_on(symbol, 1401 + GetParam(), 1000, {1090, 690});
  expect_reads(padded, text);
  padded.draw(zint(BARCODE_CODE128, "OTHER"), {560, 690}, 3, 80);
  expect_reads(padded, {text[0], "OTHER"});

  symbol.degrees += 90;
  Canvas turned = drawn_on(symbol, 640, 620, {320, 310});
  expect_reads(turned, text);
  symbol.pattern.rows[0].height *= 3;
  Canvas taller = drawn_on(symbol, 640, 620, {320, 310});
  expect_reads(taller, text);
}

TEST(Finding, TakesBarsOfThreeModulesAtEachSize) {
  const Pattern pattern = of_height(zint(BARCODE_CODE128, "A1"), 3);
  for (const float module : {2.F, 3.F, 4.5F, 7.F, 12.F, 25.F, 50.F, 100.F}) {
    for (const float degrees : {0.F, module < 20 ? 37.F : 90.F}) {
      SCOPED_TRACE(testing::Message() << module << " pixels, " << degrees << " degrees");
      const int along = std::max(nearest(80 * module), 520);
      const int across = std::max(nearest((degrees == 37 ? 60 : 6) * module), 520);
      Canvas canvas(degrees == 90 ? across : along, degrees == 90 ? along : across);
      canvas.draw(pattern, canvas.middle(), module, degrees);
      expect_reads(canvas, {"A1"});
    }
  }
}

TEST(Finding, TakesBarsOfAnyHeightAsOneSymbol) {
  Canvas canvas = Canvas::with(of_height(zint(BARCODE_CODE128, "TALL"), 1500), 2, 1);
  canvas.blur(1.6F);
  expect_reads(canvas, {"TALL"});
}

TEST(Finding, TakesRowsCloseTogether) {
  for (const float degrees : {0.F, 17.F, 73.F}) {
    Canvas canvas(560, 520);
    const float radians = degrees * std::numbers::pi_v<float> / 180;
    Texts texts;
    for (int row = 0; row < 5; ++row) {
      texts.push_back("291417776" + std::to_string(31180 + 1111 * row));
      const Point down = Point{-std::sin(radians), std::cos(radians)} * (28.F * static_cast<float>(row - 2));
      canvas.draw(of_height(zint(BARCODE_CODE128, texts.back()), 10), canvas.middle() + down, 2, degrees);
    }
    expect_reads(canvas, texts);
  }
}

TEST(Finding, TakesALabelInShadeBesideABrightOne) {
  Canvas canvas(900, 500);
  canvas.draw(zint(BARCODE_C25INTER, "12345678901231"), {230, 250}, 2.5F);
  for (int y = 180; y < 320; ++y) {
    for (float& grey : std::span(canvas.plane.row(y) + 30, 400)) grey *= 0.11F;
  }
  canvas.draw(zint(BARCODE_CODE128, "BRIGHT"), {680, 250}, 2.5F, 60);
  expect_reads(canvas, {"12345678901231", "BRIGHT"});
}

TEST(Finding, TakesTwoStackedDataBarsAboveEachOther) {
  Canvas canvas(260, 150);
  canvas.draw(zint(BARCODE_DBAR_STK, "0950600013435"), {130, 47}, 3);
  canvas.draw(zint(BARCODE_DBAR_STK, "7757056587008"), {130, 101}, 3);
  EXPECT_EQ(texts_of(canvas.decode()), (Texts{"(01)09506000134352", "(01)77570565870087"}));
}

TEST(Finding, AStrapLeavesOneSymbolAndPaperMakesTwo) {
  const auto with_band = [](float grey) {
    Canvas canvas = Canvas::with(of_height(zint(BARCODE_CODE128, "STRAPPED"), 70), 3, 0);
    canvas.plane.fill({0, 1000}, {105, 150}, grey);
    return texts_of(canvas.decode());
  };
  EXPECT_EQ(with_band(70), Texts{"STRAPPED"});
  EXPECT_EQ(with_band(230), (Texts{"STRAPPED", "STRAPPED"}));
}

TEST(Finding, PassesOverAWholePdf417AndReadsWhatStandsAroundIt) {
  Pattern rows = zint(BARCODE_PDF417, std::string(120, 'X') + "THE QUICK BROWN FOX JUMPS OVER 13 LAZY DOGS");
  for (Pattern::Row& row : rows.rows) row.height = 4;
  const float half_height = 1.5F * 4 * static_cast<float>(rows.rows.size());
  const Pattern low = of_height(zint(BARCODE_CODE128, "BESIDE IT"), 10);
  for (const float degrees : {0.F, 33.F, 180.F}) {
    const Point down = turned(direction_of(degrees));
    Canvas frame(1200, 1000);
    frame.draw(rows, frame.middle(), 3, degrees);
    for (const float side : {-1.F, 1.F})
      frame.draw(low, frame.middle() + down * (side * (half_height + 30)), 3, degrees);
    frame.blur(0.6F);
    FrameReader reader({});
    const FrameResult result = reader.read(frame.view());
    EXPECT_EQ(texts_of(result), (Texts{"BESIDE IT", "BESIDE IT"})) << degrees;
    EXPECT_EQ(reasons_of(result), Reasons{}) << degrees;
    const auto is_row = [](const Candidate& one) { return one.verdict.rule == &rule::kPdf417; };
    EXPECT_LT(std::ranges::count_if(reader.candidates(), is_row), count_of(rows.rows) / 3) << degrees;
  }
}

TEST(Finding, TakesOtherCodesAndTablesForNoCode) {
  const std::string text = "THE QUICK BROWN FOX JUMPS OVER 13 LAZY DOGS 0123456789";
  const std::vector<std::pair<Pattern, int>> codes = {{zint(BARCODE_PDF417, text), 4},
                                                      {zint(BARCODE_QRCODE, text), 1},
                                                      {zint(BARCODE_DATAMATRIX, text), 1},
                                                      {zint(BARCODE_RM4SCC, "BX11LT1A"), 3},
                                                      {zint(BARCODE_USPS_IMAIL, "00123456789012345678"), 3},
                                                      {zint(BARCODE_CODE49, "MULTI ROW 49 CODE"), 8},
                                                      {zint(BARCODE_CODE16K, "Multi row 16K code"), 8}};
  for (std::size_t index = 0; index < codes.size(); ++index) {
    Pattern pattern = codes[index].first;
    for (Pattern::Row& row : pattern.rows) row.height = codes[index].second;
    for (const float degrees : {0.F, 28.F})
      EXPECT_EQ(Canvas::with(pattern, 3, degrees).decode(only("all")).status, Status::kNoCode)
          << index << ' ' << degrees;
  }
  Canvas table(600, 400);
  for (const float x : {40.F, 70.F, 115.F, 135.F, 190.F, 240.F, 262.F, 320.F, 350.F, 410.F, 470.F, 500.F})
    table.plane.fill({x, x + 3}, {40, 363}, 30);
  for (int line = 1; line < 10; ++line)
    table.plane.fill({40, 503}, Interval{0, 3}.shifted(40.F * static_cast<float>(line)), 30);
  EXPECT_EQ(table.decode(only("all")).status, Status::kNoCode);
}

}  // namespace
}  // namespace beltscan::test
