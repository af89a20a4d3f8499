// Narrow/wide codes that are imperfect and still right, and the parts of them that are not.

#include <zint.h>

#include <map>

#include "core/numbers.h"
#include "lab/synth/contents.h"
#include "support.h"

namespace beltscan::test {
namespace {

using enum Symbology;

std::vector<float> at_ratio(const Pattern& pattern, float ratio) {
  std::vector<float> widths = widths_of(pattern);
  for (float& width : std::span(widths).subspan(1, widths.size() - 2)) width = width > 1 ? ratio : 1;
  return widths;
}

FrameResult photograph(std::span<const float> widths, const DecodeOptions& options = {}) {
  Canvas canvas = Canvas::of_widths(widths);
  canvas.blur(0.6F);
  return canvas.decode(options);
}

// "1 1 3", between quiet zones.
std::vector<float> widths_in(std::string_view digits) {
  std::vector<float> widths = {12};
  for (const char digit : digits) widths.push_back(static_cast<float>(digit - '0'));
  widths.push_back(12);
  return widths;
}

TEST(NarrowWide, MayHaveEdgesOutByAThirdOfAModuleOrRoundedToDots) {
  Random random(51, 0);
  for (int round = 0; round < 18; ++round) {
    const Pattern pattern = random_symbol(std::array{kCode39, kItf, kCodabar}[round % 3], random);
    std::vector<float> moved = at_ratio(pattern, random.between(2.2, 3));
    const int edge = random.integer(4, count_of(moved) - 6);
    const float by = random.chance(0.5) ? 0.34F : -0.34F;
    moved[edge] += by;
    moved[edge + 1] -= by;
    EXPECT_EQ(texts_of(photograph(moved)), Texts{pattern.text});

    std::vector<float> rounded = at_ratio(pattern, 2);
    const float dots = random.between(2.3, 3.6);
    float place = 0;
    for (float& width : rounded) {
      const float from = std::round(place * dots);
      place += width;
      width = (std::round(place * dots) - from) / dots;
    }
    EXPECT_EQ(texts_of(photograph(rounded)), Texts{pattern.text}) << dots;
  }
}

TEST(NarrowWide, CodabarMayHaveACharactersWideElementsShareOneWidth) {
  const Pattern pattern = zint(BARCODE_CODABAR, "A012:3/4.5+6-7$89D");
  std::vector<float> widths = widths_of(pattern);
  for (std::size_t first = 1; first + 7 < widths.size(); first += 8) {
    const std::span character = std::span(widths).subspan(first, 7);
    const auto wides =
        static_cast<float>(std::ranges::count_if(character, [](float width) { return width > 1; }));
    for (std::size_t i = 0; i < character.size(); ++i)
      character[i] = (character[i] > 1 ? 1 + 3.45F / wides : 1) + (i % 2 == 0 ? -0.2F : 0.2F);
  }
  EXPECT_EQ(texts_of(photograph(widths)), Texts{pattern.text});
}

TEST(NarrowWide, Code39MayHaveGapsOfAnyWidthThatTheStandardAllows) {
  for (const float gap : {2.F, 3.F, 3.6F, 4.2F, 5.3F}) {
    std::vector<float> widths = at_ratio(zint(BARCODE_CODE39, "LDA55932"), 3);
    for (std::size_t run = 10; run + 1 < widths.size(); run += 10) widths[run] = gap;
    EXPECT_EQ(texts_of(photograph(widths)), Texts{"LDA55932"}) << gap;
  }
}

TEST(NarrowWide, AWholeCode39ReadsBesideTheStubOfAnother) {
  std::vector<float> widths = at_ratio(zint(BARCODE_CODE39, "OLD1"), 2.5F);
  widths.resize(20);
  const std::vector<float> whole = at_ratio(zint(BARCODE_CODE39, "DTE3375"), 2.5F);
  widths.insert(widths.end(), whole.begin(), whole.end());
  EXPECT_EQ(texts_of(photograph(widths)), Texts{"DTE3375"});
}

TEST(NarrowWide, AnItfAtTheFramesEdgeReadsOnlyWithOneLength) {
  std::vector<float> widths = widths_of(zint(BARCODE_C25INTER, "26556488728249"));
  widths.front() = widths.back() = 2;
  const std::map<std::string_view, Texts> expected = {
      {"itf=14", {"26556488728249"}}, {"itf=12,14", {}}, {"itf=6-20", {}}, {"itf=12", {}}};
  for (const auto& [rule, texts] : expected) {
    DecodeOptions options;
    options.set_length(rule);
    EXPECT_EQ(texts_of(photograph(widths, options)), texts) << rule;
  }
}

TEST(NarrowWide, CardboardIsNoQuietZone) {
  // The fifth pair begins as a stop does.
  const std::vector<float> widths = widths_of(zint(BARCODE_C25INTER, "566809911027"));
  const float tear = 3.3F * std::accumulate(widths.begin(), widths.begin() + 1 + 4 + 40 + 3, 0.F);
  for (const float left : {0.F, 0.9F}) {
    for (const float cardboard : {110.F, 135.F, 160.F}) {
      Canvas canvas = Canvas::of_widths(widths);
      canvas.plane.fill({tear + 3.3F * left, 1000}, {0, 1000}, cardboard);
      canvas.blur(0.6F);
      const FrameResult result = canvas.decode();
      EXPECT_EQ(texts_of(result), Texts{}) << cardboard;
      EXPECT_EQ(reasons_of(result), Reasons{Reason::kDamaged}) << cardboard;
    }
  }
}

TEST(Telepen, HasAStartForDigitsAndOneForAsciiThenDigits) {
  // libzint draws the characters and the check; it knows only the first start.
  const auto with_guards = [](std::string_view start, std::string_view data, std::string_view stop) {
    const std::vector<float> usual = widths_of(zint(BARCODE_TELEPEN, data));
    std::vector<float> widths = widths_in(std::string(start) + std::string(stop));
    widths.insert(widths.begin() + 13, usual.begin() + 13, usual.end() - 12);
    const FrameResult result = photograph(widths);
    return result.symbols.empty() ? Texts{} : Texts{result.symbols[0].text, result.symbols[0].aim_id};
  };
  // A pair of digits is its value plus 27.
  EXPECT_EQ(with_guards("111111113113", "'=S", "31131111111"), (Texts{"123456", "]B1"}));
  EXPECT_EQ(with_guards("111111113113", "'=\x10XY", "31131111111"), (Texts{"1234XY", "]B2"}));
  EXPECT_EQ(with_guards("111111311113", "XY\x10'=", "31111311111"), (Texts{"XY1234", "]B4"}));
  EXPECT_EQ(with_guards("111111113113", "'=S", "33111111111"), Texts{});
}

}  // namespace
}  // namespace beltscan::test
