// Labels as worn and badly driven printers print them.

#include <zint.h>

#include "beltscan/synth.h"
#include "core/read/frame_reader.h"
#include "core/symbology/code128.h"
#include "core/symbology/traits.h"
#include "lab/synth/contents.h"
#include "support.h"

namespace beltscan::test {
namespace {

using enum Symbology;
using Heat = std::vector<float>;  // the ink of each dot across a label

constexpr int kDots = 4;  // to a module
constexpr int kMargin = 14 * kDots;

Heat heat_of(const Pattern& pattern) {
  Heat heat(kMargin);
  for (const bool dark : pattern.rows[0].dark) heat.insert(heat.end(), kDots, dark ? 1 : 0);
  heat.resize(heat.size() + kMargin);
  return heat;
}

Canvas print(const Heat& heat, int height = 30) {
  Canvas canvas(count_of(heat), (height + 14) * kDots);
  for (int y = 7 * kDots; y < (7 + height) * kDots; ++y) {
    for (int x = 0; x < count_of(heat); ++x) canvas.plane.row(y)[x] -= 200 * heat[x];
  }
  canvas.blur(0.7F);
  return canvas;
}

// A white line of half a module inside the first wide bar from `dot` on.
void split_bar(Heat& heat, int dot) {
  const auto bar = std::search_n(heat.begin() + dot, heat.end(), 2 * kDots, 1.F);
  if (bar != heat.end()) std::fill_n(bar + kDots - 1, 2, 0.F);
}

void take_module(Heat& heat, int module) {
  std::fill_n(&heat[kMargin + module * kDots], kDots, 0.F);
}

Texts flags_of(const FrameResult& result) {
  return result.symbols.empty() ? Texts{} : result.symbols[0].flags;
}

std::vector<Symbology> those_with_a_lattice() {
  std::vector<Symbology> all;
  for (const Traits* traits : registry()) {
    if (traits->lattice != nullptr) all.push_back(traits->info.id);
  }
  return all;
}

class EachLattice : public testing::TestWithParam<Symbology> {
 protected:
  template <typename Spoil>
  void expect_reads(const Spoil& spoil, const DecodeOptions& options = {}) {
    Random random(41, static_cast<std::uint64_t>(GetParam()));
    int read = 0;
    for (int round = 0; round < 6; ++round) {
      const Pattern pattern = random_symbol(GetParam(), random);
      Heat heat = heat_of(pattern);
      spoil(heat, random);
      if (round % 2 == 1) std::ranges::reverse(heat);
      const FrameResult result = print(heat).decode(options);
      if (result.symbols.empty()) {
        EXPECT_EQ(reasons_of(result), Reasons{Reason::kPrintFault}) << pattern.text;
        continue;
      }
      ++read;
      EXPECT_EQ(texts_of(result), Texts{pattern.text});
      EXPECT_EQ(std::ranges::count(result.symbols[0].flags, "print-fault"), 1) << pattern.text;
    }
    // These have a weak check, and are refused sooner.
    EXPECT_GE(read, GetParam() == kEan8 || GetParam() == kUpcE ? 4 : 5);
  }
};
INSTANTIATE_TEST_SUITE_P(Of, EachLattice, testing::ValuesIn(those_with_a_lattice()),
                         [](const auto& test) { return std::string(name_of(test.param)); });

TEST_P(EachLattice, ReadsThroughDeadDots) {
  // With no check, a Code 39 that shows five dead dots is a little above the default limit.
  DecodeOptions options;
  if (GetParam() == kCode39) options.max_risk = 0.005F;
  const auto split_bars = [](Heat& heat, Random& random) {
    for (int dot = kMargin; dot < count_of(heat); dot += random.integer(20, 35) * kDots) split_bar(heat, dot);
  };
  expect_reads(split_bars, options);
}

TEST_P(EachLattice, ReadsThroughAWeakStretch) {
  expect_reads([](Heat& heat, Random& random) {
    const int first = random.integer(kMargin, count_of(heat) - kMargin - 25 * kDots);
    for (float& dot : std::span(heat).subspan(first, std::size_t{25} * kDots))
      dot *= random.between(0.2, 0.4);
  });
}

// Value 62 is 431111. Without its first bar's last module, it is one module short of a few characters.
const std::vector<int> kValues = {code128::kStartC, 12, 62, 34, 56, 62, 78};
constexpr int kFirstDoubt = 2 * 11 + 3;
constexpr int kSecondDoubt = 5 * 11 + 3;

TEST(Repair, LetsAStrongCheckChooseOneCharacterUnlessRefused) {
  Heat heat = heat_of(code128_of(kValues));
  take_module(heat, kFirstDoubt);
  const FrameResult result = print(heat).decode();
  EXPECT_EQ(texts_of(result), Texts{"126234566278"});
  EXPECT_EQ(flags_of(result), (Texts{"print-fault", "repaired"}));

  DecodeOptions strict;
  strict.repair = false;
  EXPECT_EQ(reasons_of(print(heat).decode(strict)), Reasons{Reason::kPrintFault});
  EXPECT_NE(strict.describe(), DecodeOptions().describe());
}

TEST(Repair, IsRefusedWhereItGivesInvalidGs1) {
  FrameReader reader({});
  const auto read = [&](int identifier) {
    Heat heat = heat_of(code128_of({code128::kStartC, code128::kFnc1, identifier, 62, 34, 56}));
    take_module(heat, kFirstDoubt + 11);
    return reader.read(print(heat).view());
  };
  const auto was_refused = [&] {
    return std::ranges::any_of(reader.refused_readings(), [](const Reading& one) {
      return one.objection.rule == &rule::kRepairedInvalid;
    });
  };
  EXPECT_EQ(texts_of(read(10)), Texts{"(10)623456"});
  EXPECT_FALSE(was_refused());
  // There is no month 34. The fit for blur may still read it, with no repair.
  const FrameResult invalid = read(17);
  EXPECT_TRUE(was_refused());
  EXPECT_EQ(std::ranges::count(flags_of(invalid), "repaired"), 0);
  EXPECT_TRUE(reasons_of(invalid) == Reasons{Reason::kPrintFault} ||
              (invalid.symbols.size() == 1 && invalid.symbols[0].raw == "17623456"));
}

TEST(Repair, IsNotTriedOnTwoCharacters) {
  Heat heat = heat_of(code128_of(kValues));
  take_module(heat, kFirstDoubt);
  take_module(heat, kSecondDoubt);
  EXPECT_EQ(reasons_of(print(heat).decode()), Reasons{Reason::kPrintFault});
}

TEST(Repair, IsNotTriedWithAWeakCheckOrNone) {
  int refused = 0;
  for (const Pattern& pattern : {encode(kEan13, "400638133393"), encode(kItf, "2648193057")}) {
    for (int module = 4; module < 50; ++module) {
      if (!pattern.rows[0].dark[module]) continue;
      Heat heat = heat_of(pattern);
      take_module(heat, module);
      const FrameResult result = print(heat, 16).decode();
      refused += result.symbols.empty() ? 1 : 0;
      if (result.symbols.empty()) continue;
      EXPECT_EQ(texts_of(result), Texts{pattern.text});
      EXPECT_EQ(std::ranges::count(result.symbols[0].flags, "repaired"), 0);
    }
  }
  EXPECT_GT(refused, 0);
}

TEST(PrintFaults, AreReadOnALowStickerAndThroughSharpening) {
  const Pattern pattern = zint(BARCODE_CODE128, "Worn head 2026");
  Heat heat = heat_of(pattern);
  for (const int module : {20, 70, 120}) split_bar(heat, kMargin + module * kDots);
  EXPECT_EQ(texts_of(print(heat, 8).decode()), Texts{pattern.text});

  Canvas sharpened = print(heat);
  Canvas soft = sharpened;
  soft.blur(1.2F);
  for (int y = 0; y < soft.plane.height(); ++y) {
    for (int x = 0; x < soft.plane.width(); ++x)
      sharpened.plane.row(y)[x] = 0.9F * (1.8F * sharpened.plane.row(y)[x] - 0.8F * soft.plane.row(y)[x]);
  }
  EXPECT_EQ(texts_of(sharpened.decode()), Texts{pattern.text});
}

TEST(PrintFaults, AreReadUnderBlurWhileNoRivalComesNear) {
  const Pattern pattern = zint(BARCODE_CODE128, "Soft and worn");
  int read = 0;
  for (int module = 12; module < 160; module += 15) {
    Heat heat = heat_of(pattern);
    std::fill_n(std::find(heat.begin() + kMargin + module * kDots, heat.end(), 1.F), 2, 0.F);
    Canvas canvas = print(heat, 20);
    canvas.blur(0.62F * kDots);
    const Texts texts = texts_of(canvas.decode());
    EXPECT_TRUE(texts.empty() || texts == Texts{pattern.text}) << module;
    read += count_of(texts);
  }
  EXPECT_GE(read, 9);
}

TEST(PrintFaults, AreFlaggedOnAStackedSymbol) {
  const Pattern pattern = zint(BARCODE_DBAR_OMNSTK, "0950110153000");
  Canvas canvas = Canvas::with(pattern, 6);
  const FrameResult clean = canvas.decode();
  ASSERT_EQ(flags_of(clean), Texts{});
  const Corners& box = clean.symbols.at(0).corners;
  const int y_in_top_row = nearest(box[0].y) + 12;
  float* top_row = canvas.plane.row(y_in_top_row);
  const auto is_ink = [](float grey, float limit) { return grey < limit; };
  const auto x =
      std::search_n(top_row + nearest(box[0].x), top_row + nearest(box[1].x), 17, 100.F, is_ink) - top_row;
  for (int y = 0; y < canvas.plane.height(); ++y) {
    for (float& grey : std::span(canvas.plane.row(y) + x + 7, 2)) grey = std::max(grey, 88.F);
  }
  const FrameResult result = canvas.decode();
  EXPECT_EQ(texts_of(result), texts_of(clean));
  EXPECT_EQ(flags_of(result), Texts{"print-fault"});
}

TEST(PrintFaults, AreNotSeenInBlur) {
  for (const float blur : {0.5F, 1.2F, 1.8F, 2.3F}) {
    Canvas canvas = Canvas::with(zint(BARCODE_CODE128, "Good head 2026"), 3, 10);
    canvas.blur(blur);
    const FrameResult result = canvas.decode();
    EXPECT_EQ(texts_of(result), Texts{"Good head 2026"});
    EXPECT_EQ(flags_of(result), Texts{}) << blur;
  }
}

TEST(PrintFaults, OfTheSimulatorGiveTheRightTextOrARow) {
  SynthOptions options;
  options.preset = Preset::kThermal;
  options.width = 1100;
  options.height = 800;
  options.symbols = {1, 1};
  Decoder decoder;
  int read = 0;
  for (int index = 0; index < 8; ++index) {
    const SynthFrame frame = render_frame(options, index);
    const FrameResult result = decoder.decode(frame.jpeg);
    read += count_of(result.symbols);
    if (result.symbols.empty() || frame.tag == "torn") {
      EXPECT_EQ(result.status, Status::kNoRead) << index;
    } else {
      EXPECT_EQ(texts_of(result), Texts{frame.labels[0].text});
    }
  }
  EXPECT_GE(read, 5);
}

}  // namespace
}  // namespace beltscan::test
