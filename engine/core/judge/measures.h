#pragma once

#include <array>
#include <cstdint>
#include <string_view>

// Everything that is measured of a reading. The risk model has a term for each.
namespace beltscan {

// The direction in which a measure makes a wrong reading more likely.
enum class Worse : std::uint8_t { kHigher, kLower };

// clang-format off
#define BELTSCAN_EACH_MEASURE(ENTRY) \
  /* Edges. A margin is 1 where a character's widths are exact, and 0 half way to another character. */ \
  ENTRY(kAgreeing, "agreeing", kLower, "Scanlines that gave this text") \
  ENTRY(kSilent, "silent", kHigher, "The share of the scanlines that gave no text") \
  ENTRY(kDissenting, "dissenting", kHigher, "Scanlines that gave another text") \
  ENTRY(kHalves, "halves", kLower, "Halves of the merged scanlines that gave this text") \
  ENTRY(kLeastMargin, "least-margin", kLower, "The margin of the least clear character") \
  ENTRY(kSecondMargin, "second-margin", kLower, "The margin of the next least clear character") \
  ENTRY(kUsualMargin, "usual-margin", kLower, "The mean margin of the characters") \
  ENTRY(kOddMargin, "odd-margin", kHigher, "How many times less clear than usual the least clear character is") \
  ENTRY(kSecondOddMargin, "second-odd-margin", kHigher, "The same for the next least clear character") \
  ENTRY(kOddWidth, "odd-width", kHigher, "How many times the usual distance an element is from narrow or wide") \
  ENTRY(kOddLoneWidth, "odd-lone-width", kHigher, "The same where one wrong element makes another character") \
  ENTRY(kFaultyBars, "faulty-bars", kHigher, "Bars that are faint or split") \
  ENTRY(kFaultyShare, "faulty-share", kHigher, "The share of the scanlines that show a faint or split bar") \
  /* The fit for blur. A margin is the error that the nearest other character adds, against what is left. */ \
  ENTRY(kFitError, "fit-error", kHigher, "What the fit leaves unexplained, as a share of the contrast") \
  ENTRY(kBlur, "blur", kHigher, "The standard deviation of the point spread function, in modules") \
  ENTRY(kBarGrowth, "bar-growth", kHigher, "Modules by which the bars are too wide or too narrow") \
  ENTRY(kLeastFitMargin, "least-fit-margin", kLower, "The margin of the least sure character") \
  ENTRY(kSecondFitMargin, "second-fit-margin", kLower, "The margin of the next least sure character") \
  ENTRY(kThirdFitMargin, "third-fit-margin", kLower, "The margin of the third least sure character") \
  ENTRY(kUsualFitMargin, "usual-fit-margin", kLower, "The median margin of the characters") \
  ENTRY(kPairFitMargin, "pair-fit-margin", kLower, "The margin over two other digits side by side") \
  ENTRY(kOddError, "odd-error", kHigher, "How many times worse than usual the worst character fits") \
  ENTRY(kSecondOddError, "second-odd-error", kHigher, "The same for the next worst character") \
  ENTRY(kEndError, "end-error", kHigher, "The same for the worse of the start and the stop") \
  ENTRY(kRunnerUp, "runner-up", kLower, "How many times worse another symbology, direction or length fits") \
  /* The fit for missing ink. Margins and amounts of ink are in modules. */ \
  ENTRY(kEdgesOnGrid, "edges-on-grid", kLower, "The share of the edges that are in their places") \
  ENTRY(kEdgeScatter, "edge-scatter", kHigher, "The scatter of the edges around their places") \
  ENTRY(kInkInSpaces, "ink-in-spaces", kHigher, "The most ink in the spaces of one character") \
  ENTRY(kWidestVoid, "widest-void", kHigher, "The most ink that one void lacks") \
  ENTRY(kMostMissing, "most-missing", kHigher, "The most ink that one character lacks") \
  ENTRY(kSecondMissing, "second-missing", kHigher, "The ink that the next character lacks") \
  ENTRY(kEndMissing, "end-missing", kHigher, "The ink that the start or the stop lacks") \
  ENTRY(kMissingShare, "missing-share", kHigher, "All the missing ink, as a share of the symbol's length") \
  ENTRY(kLeastInkMargin, "least-ink-margin", kLower, "The margin of the least sure character") \
  ENTRY(kSecondInkMargin, "second-ink-margin", kLower, "The margin of the next least sure character") \
  ENTRY(kLeastVoidMargin, "least-void-margin", kLower, "The least margin, if a wide void may as well lack more ink") \
  ENTRY(kSecondVoidMargin, "second-void-margin", kLower, "The next least margin, under the same doubt") \
  ENTRY(kChangeable, "changeable", kHigher, "Characters that one fault could have made of another") \
  ENTRY(kInkRunnerUp, "ink-runner-up", kLower, "How much more ink another symbology, direction or length lacks") \
  /* The area of the bars. */ \
  ENTRY(kStrayMarks, "stray-marks", kHigher, "The share of the area that is unlike the merged scanlines") \
  ENTRY(kGlare, "glare", kHigher, "The share of the area that is brighter than the paper") \
  ENTRY(kStreak, "streak", kHigher, "The darkness of a line that runs along the bars and past their ends") \
  ENTRY(kXDimension, "x-dimension", kLower, "Pixels in a module") \
  ENTRY(kBends, "bends", kHigher, "The changes of the X-dimension that were evened out, as a sum of logarithms") \
  ENTRY(kEcho, "echo", kHigher, "The share of the light that was removed as a second exposure") \
  /* The outline, and what lies beyond it. Greys are shares of the contrast. */ \
  ENTRY(kLength, "length", kLower, "The length in modules") \
  ENTRY(kHeight, "height", kLower, "The height of the bars in modules") \
  ENTRY(kWedge, "wedge", kHigher, "How many times higher one end is than the other") \
  ENTRY(kBlankestLine, "blankest-line", kLower, "The least contrast of a scanline, against the most") \
  ENTRY(kCoverage, "coverage", kLower, "The share of the stripes that the reading takes up") \
  ENTRY(kRoom, "room", kLower, "Modules between its end and the edge of the frame") \
  ENTRY(kRows, "rows", kHigher, "How many times higher than its other characters its start and stop are") \
  ENTRY(kOuterBar, "outer-bar", kLower, "The depth of the fainter of the first and the last bar") \
  ENTRY(kNearShade, "near-shade", kHigher, "How much darker than the paper a quiet zone is, next to the bars") \
  ENTRY(kFarShade, "far-shade", kHigher, "The same beyond the widest space that a tear may leave") \
  ENTRY(kEndMark, "end-mark", kHigher, "The darkest mark just beyond the last bar") \
  ENTRY(kEndGlare, "end-glare", kHigher, "How much brighter than the paper a white quiet zone is") \
  ENTRY(kEndFading, "end-fading", kHigher, "How much fainter the last bar is beside a white quiet zone") \
  ENTRY(kTrailingBars, "trailing-bars", kHigher, "Of four lines past its ends, those that meet bars of no other symbol")
// clang-format on

#define BELTSCAN_ENUMERATOR(id, name, worse, meaning) id,
enum class Measure : std::uint8_t { BELTSCAN_EACH_MEASURE(BELTSCAN_ENUMERATOR) };

struct MeasureInfo {
  std::string_view name;
  Worse worse;
  std::string_view meaning;
};

#define BELTSCAN_MEASURE_INFO(id, name, worse, meaning) MeasureInfo{name, Worse::worse, meaning},
inline constexpr std::array kMeasures = {BELTSCAN_EACH_MEASURE(BELTSCAN_MEASURE_INFO)};

inline const MeasureInfo& info_of(Measure measure) {
  return kMeasures.at(static_cast<std::size_t>(measure));
}

}  // namespace beltscan
