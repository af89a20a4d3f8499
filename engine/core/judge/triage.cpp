#include "core/judge/triage.h"

#include "core/judge/diagnosis.h"
#include "core/locate/kernels.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

// Counts of bars and spaces.
constexpr float kLineElements = 7;     // what a line must cross to be measured
constexpr float kSymbolElements = 13;  // what blur leaves of the shortest symbol
constexpr float kLowElements = 23;     // what it takes to tell a low symbol from a few upright letters
constexpr float kSeenShare = 0.82F;    // the share of those that a band's line crosses whole

// Heights in pitches, which are about 1.7 modules.
constexpr float kLowest = 1.1F;
constexpr float kTall = 6.3F;  // above any letter; what is lower must be like a symbol in every other way
constexpr float kAboveCapitals = 8.3F;  // above even the narrowest capitals
constexpr float kTallIfSmooth = 4.1F;   // less is needed here, since blur widens the pitch
constexpr float kTallIfBlurred = 2.7F;  // blur leaves lines more alike than lettering ever is
constexpr float kTallestRow = 12;       // the tallest row of a code of many rows, or a postal code

// Correlations between lines a few modules apart.
constexpr float kAlignable = 0.45F;
constexpr float kSiteCorrelation = 0.6F;  // what scratches and folds leave
constexpr float kFairCorrelation = 0.7F;  // more than most lettering has
constexpr float kSureCorrelation =
    0.85F;  // to be called a symbol without being read; only noise excuses less
constexpr float kCleanCorrelation = 0.9F;  // more than a few upright letters have
constexpr float kTinyCorrelation = 0.92F;
constexpr float kLowCorrelation = 0.955F;  // over all of a low band, its ends too
constexpr float kSmoothCorrelation = 0.98F;

// Upright letters make regions of a few tiles. The smaller a region, the cleaner its stripes must be.
constexpr int kFewTiles = 10;
constexpr int kManyTiles = 40;
constexpr float kFairCoherence = 0.74F;
constexpr float kCleanCoherence = 0.77F;
constexpr float kMinFill = 0.38F;  // of its outline; a belt's ribs lie around the parcel

// Shares of the stripes that have one width.
constexpr float kEven = 0.72F;      // a clean symbol that is so even is read all the same
constexpr float kLikeBars = 0.82F;  // every symbology has wide bars and narrow ones
// The correlation of a line with itself, one period and two further on.
constexpr float kPeriodic = 0.7F;
constexpr float kPeriodicPrint = 0.86F;  // MSI and the 2 of 5 codes come to 0.8
constexpr float kFairlyEven = 0.55F;     // by both measures: too much for what is not read

// Grey levels.
constexpr float kPrintDeviation = 22;  // of a line's slopes: more than ribs have
constexpr float kNoisyContrast = 26;   // below it, noise makes lines differ
constexpr float kFaintest = 6;
constexpr float kBurntWhite = 250;  // overexposure thins the bars

constexpr float kFinestPitch = 2.9F;  // pixels of a halved picture; a finer level sees finer stripes truly
constexpr float kTinyPitch = 3.4F;    // pixels
constexpr float kTinyHeight = 28;     // pixels
constexpr float kLargePitch = 18;     // as of rollers, and of the rows of a label

// Bars make half of a symbol, and strokes a third of a line of text.
constexpr Interval kBandInk = {0.3F, 0.72F};
constexpr float kUnresolvedInk = 0.2F;  // where narrow bars are too fine to come out dark
constexpr float kTallRun = 9;
constexpr float kMostInk = 0.68F;  // of a merged profile; the highlights of a black tray have more
constexpr float kLowInk = 0.4F;
constexpr float kMisprintedInk = 0.24F;    // where some bars are faint
constexpr float kWidestLowElement = 3.3F;  // pitches; wider ones part words
constexpr float kOpenSpaces = 0.12F;       // the darkness of spaces that are as light as the paper
constexpr float kMaxSiteWedge = 6;         // more is an outline that chance has drawn
constexpr float kStackedInk = 0.75F;       // text under a symbol is lighter

constexpr float kQuietZone = 6;               // pitches: more than a broad plank among narrow ones
constexpr float kLevelGrey = 0.11F;           // more than sharp print has
constexpr float kResolvedModulation = 0.55F;  // more than bars of one pixel have

// Of a postal code.
constexpr float kPostalBars = 20;    // the shortest has 32
constexpr float kClearBars = 0.85F;  // a 2D code's columns have any height
constexpr float kMaxRagged = 0.14F;  // a four-state code has 0.4

float tall_for(const StripedRegion& stripes) {
  if (stripes.correlation_both > (stripes.is_smeared ? kSureCorrelation : kLowCorrelation))
    return kTallIfBlurred;
  return stripes.correlation > kSmoothCorrelation ? kTallIfSmooth : kTall;
}

bool is_noisy(const StripedRegion& stripes) {
  return stripes.contrast < kNoisyContrast;
}

float height_of(const StripedRegion& stripes) {
  return stripes.bar_extent.size() / stripes.pitch;
}

float pitches_high(const Patch& patch, const Stripes& stripes) {
  return beltscan::height_of(patch.outline(stripes.extent)) / (stripes.pitch * patch.shape().step);
}

Verdict triage_line(const Region& region, const StripedRegion& stripes) {
  return Verdict()
      .at_least(rule::kFewStripes, static_cast<float>(stripes.elements), kLineElements)
      .at_least(rule::kAlias, stripes.pitch / static_cast<float>(1 << region.level),
                region.level >= kCoarseLevel ? kFinestPitch : 0)
      .at_least(rule::kTooFaint, stripes.contrast, kFaintest);
}

float least_ink(const Stripes& stripes) {
  if (stripes.darkest + stripes.contrast > kBurntWhite) return kUnresolvedInk;
  return stripes.faulty_bars > 0 ? kMisprintedInk : kBandInk.from;
}

// Each column of a sensor may have a gain of its own.
Verdict triage_column_noise(const Patch& patch, const Stripes& stripes, const Flaws& flaws) {
  constexpr float kUpright = 0.04F;  // a sine
  constexpr float kLeastModulation = 0.2F;
  const bool is_printed =
      stripes.quiet_zone >= kQuietZone * stripes.pitch && 1 - flaws.unlike > kCleanCorrelation;
  const bool may_be_noise = std::abs(patch.axes().down.x) < kUpright && !is_printed &&
                            stripes.pitch * patch.shape().step < kTinyPitch &&
                            stripes.level_grey > kLevelGrey;
  return Verdict().at_least(rule::kColumnNoise, stripes.modulation, may_be_noise ? kLeastModulation : 0);
}

// Dismisses stripes with many greys, such as wood grain. Print has only paper and ink, until blur or too few
// pixels mix them. So a symbol with many greys must have a quiet zone, or be low, or have straight bars and
// clean ends.
Verdict triage_greys(const Patch& patch, const Stripes& stripes, const Flaws& flaws, const Sampler& sampler) {
  constexpr float kHighestInBlur = 15;  // pitches
  constexpr int kCroppedElements = 59;  // of an EAN-13
  constexpr float kStraight = 0.93F;
  constexpr float kLeastModulation = 0.1F;   // that blur leaves
  constexpr float kBlurredQuietZone = 4.5F;  // pitches, which blur has widened
  const float height = pitches_high(patch, stripes);
  const bool is_resolved = stripes.pitch * patch.shape().step >= kLargePitch && !is_blurred(stripes);
  const auto is_inside = [&](Point corner) { return sampler.in_frame(corner, 3); };
  const bool ends_cleanly =
      height < 2 * kHighestInBlur && 1 - flaws.unlike > kStraight &&
      (stripes.elements <= kCroppedElements || std::ranges::all_of(patch.outline(stripes.extent), is_inside));
  const bool may_be_mixed =
      !is_resolved && stripes.modulation >= kLeastModulation && (height < kHighestInBlur || ends_cleanly);
  const float least_zone = std::max(is_resolved ? kQuietZone : kBlurredQuietZone, height / 4);
  const bool has_quiet_zone = stripes.quiet_zone >= least_zone * stripes.pitch;
  return Verdict().at_most(rule::kManyGreys, stripes.level_grey,
                           has_quiet_zone || may_be_mixed ? 1 : kLevelGrey);
}

Verdict triage_evenness(const StripedRegion& stripes) {
  return Verdict().at_most(rule::kEvenStripes, stripes.regularity, kEven);
}

}  // namespace

Verdict triage_periodicity(const Repetition& line) {
  return Verdict().at_most(rule::kPeriodic, line.periodicity,
                           line.deviation > kPrintDeviation ? kPeriodicPrint : kPeriodic);
}

Verdict triage_region(const Region& region) {
  if (region.tiles >= kManyTiles && region.level < kCoarseLevel) return {};
  return Verdict().at_least(rule::kIncoherent, region.coherence,
                            region.tiles < kFewTiles ? kCleanCoherence : kFairCoherence);
}

bool wants_another_line(const Region& region, const StripedRegion& best) {
  return region.level < kCoarseLevel && region.coherence >= kFairCoherence &&
         (best.correlation < kCleanCorrelation || !triage_line(region, best).passed());
}

bool is_better_line(const Region& region, const StripedRegion& line, const StripedRegion& best) {
  return triage_line(region, line).passed() &&
         (!triage_line(region, best).passed() || line.correlation > best.correlation);
}

Verdict triage_stripes(const Region& region, const StripedRegion& stripes) {
  // Large bars are seen whole and clean at some level. What else a coarse level sees is ribs, or lines of
  // text.
  const bool is_coarse = region.level >= kCoarseLevel;
  const float correlation =
      (is_coarse || region.tiles < kFewTiles) && !is_noisy(stripes) ? kCleanCorrelation : kFairCorrelation;
  return triage_line(region, stripes)
      .at_most(rule::kEvenStripes, stripes.regularity, is_noisy(stripes) ? kLikeBars : 1)
      .at_least(rule::kFewStripes, static_cast<float>(stripes.elements), is_coarse ? kSymbolElements : 0)
      .at_least(rule::kUnlikeLines, stripes.correlation,
                region.tiles >= kManyTiles && !is_coarse ? 0 : correlation);
}

Verdict triage_site(const Region& region, const StripedRegion& stripes) {
  const float area = static_cast<float>(region.tiles) * square(static_cast<float>(kTileSize << region.level));
  const float length = stripes.span.size() / stripes.pitch;
  // Blur evens out a symbol's stripes. Strong ones get the closer look of a merged profile.
  const Verdict shape =
      Verdict()
          .at_most(rule::kEvenStripes, stripes.regularity, is_noisy(stripes) ? kEven : kLikeBars)
          .at_least(rule::kHollow, area / (stripes.span.size() * stripes.bar_extent.size()), kMinFill);
  // A tiny symbol fills few tiles, and shares some with what stands above and below it.
  if (stripes.pitch < kTinyPitch && stripes.correlation >= kSureCorrelation)
    return shape.at_least(rule::kTooShort, length, kLowElements);
  const bool must_be_clean = region.tiles < 2 * kFewTiles && !is_noisy(stripes);
  return shape
      .at_least(rule::kIncoherent, region.coherence,
                is_noisy(stripes)           ? 0
                : region.tiles < kManyTiles ? kCleanCoherence
                                            : kFairCoherence)
      .at_least(rule::kUnlikeLines, stripes.correlation, must_be_clean ? kCleanCorrelation : kSiteCorrelation)
      .at_least(rule::kTooShort, length, kSymbolElements)
      .at_least(rule::kTooLow, height_of(stripes), tall_for(stripes));
}

bool may_be_alias_of_bars(const Region& region, const StripedRegion& stripes) {
  return triage_line(region, stripes).rule == &rule::kAlias && stripes.correlation >= kFairCorrelation &&
         stripes.contrast >= 2 * kNoisyContrast && static_cast<float>(stripes.elements) >= kSymbolElements;
}

bool is_tiny(const StripedRegion& stripes) {
  return stripes.pitch < kTinyPitch && stripes.bar_extent.size() < kTinyHeight;
}

bool is_tiny(const Reading& reading) {
  return 2 * reading.module < kTinyPitch && beltscan::height_of(reading.corners) < kTinyHeight;
}

Verdict triage_band(const StripedRegion& cuts) {
  return Verdict()
      .at_least(rule::kFewStripes, static_cast<float>(cuts.elements), kSymbolElements)
      .at_least(rule::kInk, cuts.ink,
                is_low(cuts) && cuts.bar_extent.size() < kTallRun ? kBandInk.from : kUnresolvedInk)
      .at_most(rule::kInk, cuts.ink, kBandInk.to);
}

Verdict triage_seed_site(const StripedRegion& cuts) {
  return Verdict().at_least(rule::kFewStripes, static_cast<float>(cuts.elements), kLowElements);
}

Verdict triage_bars(const Region& band, const StripedRegion& stripes) {
  return triage_line(band, stripes)
      .at_least(rule::kTooLow, height_of(stripes), kLowest)
      .at_least(rule::kInk, stripes.ink, is_low(stripes) && !stripes.is_smeared ? kBandInk.from : -1)
      .at_least(rule::kUnlikeLines, stripes.correlation,
                is_low(stripes) ? kSureCorrelation : kFairCorrelation)
      .at_least(rule::kUnlikeLines, stripes.correlation_both, is_low(stripes) ? kFairCorrelation : -1);
}

Verdict triage_band_site(const StripedRegion& stripes) {
  const Verdict uneven = triage_evenness(stripes).at_least(
      rule::kFewStripes, static_cast<float>(stripes.elements), kSeenShare * kSymbolElements);
  if (!is_low(stripes)) return uneven;
  return uneven.at_least(rule::kFewStripes, static_cast<float>(stripes.elements), kSeenShare * kLowElements)
      .at_least(rule::kInk, stripes.ink, kLowInk)
      .at_least(rule::kUnlikeLines, stripes.correlation_both, kCleanCorrelation);
}

Verdict triage_large(const StripedRegion& stripes) {
  if (stripes.pitch < kLargePitch) return {};
  return Verdict()
      .at_least(rule::kFewStripes, static_cast<float>(stripes.elements),
                is_noisy(stripes) ? 2 * kSymbolElements : kSymbolElements)
      .at_least(rule::kInk, stripes.ink, stripes.is_smeared ? 0 : kBandInk.from)
      .at_most(rule::kInk, stripes.ink, kBandInk.to)
      .at_least(rule::kUnlikeLines, stripes.correlation,
                is_noisy(stripes) ? kLowCorrelation : kSureCorrelation);
}

Verdict triage_rollers(const StripedRegion& stripes, const Repetition& line) {
  // The symbologies that repeat themselves have more stripes.
  const bool are_few = static_cast<float>(stripes.elements) < 2 * kSymbolElements;
  return triage_periodicity(line).at_most(
      rule::kPeriodic, stripes.pitch >= kLargePitch && are_few ? line.periodicity : 0, kFairlyEven);
}

bool is_even(const StripedRegion& stripes) {
  return !triage_evenness(stripes).passed();
}

bool may_be_ribs(const StripedRegion& cuts) {
  return (is_even(cuts) || cuts.contrast < 2 * kNoisyContrast) && triage_seed_site(cuts).passed();
}

bool is_low(const StripedRegion& stripes) {
  return height_of(stripes) < tall_for(stripes);
}

bool is_plain_site(const StripedRegion& stripes) {
  return stripes.correlation >= kSureCorrelation && height_of(stripes) >= kAboveCapitals &&
         stripes.pitch < kLargePitch;
}

bool may_be_postal(const StripedRegion& stripes, float height) {
  return is_even(stripes) && !is_noisy(stripes) && height < kTallestRow * stripes.pitch &&
         static_cast<float>(stripes.elements) >= kPostalBars;
}

Verdict triage_postal(const BarHeights& bars) {
  return Verdict()
      .at_least(rule::kFewStripes, 2 * static_cast<float>(bars.tall.size()), 2 * kPostalBars)
      .at_most(rule::kNoBaseline, bars.ragged, kMaxRagged)
      .at_least(rule::kTwoHeights, bars.clear, kClearBars);
}

Verdict triage_guards(const Pdf417Guards& guards) {
  return Verdict().unless(rule::kPdf417, guards.start || guards.stop);
}

Verdict triage_height(const StripedRegion& stripes, float height) {
  return Verdict().at_least(rule::kTooLow, height / stripes.pitch, tall_for(stripes));
}

Verdict triage_patch(const Patch& patch, float pitch) {
  return Verdict()
      .at_least(rule::kUnlikeLines, patch.correlation(), kAlignable)
      .at_least(rule::kTooLow,
                beltscan::height_of(patch.outline({0, static_cast<float>(patch.columns())})) / pitch,
                kLowest);
}

Verdict triage_merged(const Patch& patch, const Stripes& stripes, const Flaws& flaws) {
  const float height = pitches_high(patch, stripes);
  const bool is_smeared = beltscan::is_smeared(stripes, patch.shape().step);
  const bool is_smooth = is_smeared ? 1 - flaws.unlike > kFairCorrelation
                                    : is_blurred(stripes) && 1 - flaws.unlike > kLowCorrelation;
  const bool is_low = height < (is_smooth ? kTallIfBlurred : kTall);
  const Verdict shape =
      triage_column_noise(patch, stripes, flaws)
          .at_least(rule::kFewStripes, static_cast<float>(stripes.elements),
                    is_low ? kLowElements : kSymbolElements)
          .at_most(rule::kEvenStripes, stripes.regularity, is_smeared ? kLikeBars : kEven)
          .at_least(rule::kUnlikeLines, patch.correlation(), kFairCorrelation)
          .at_least(rule::kInk, flaws.ink, is_low ? kLowInk : least_ink(stripes))
          .at_most(rule::kStacked, height < kTallestRow && !is_blurred(stripes) ? flaws.ink_beside : 0,
                   kStackedInk);
  if (!is_low) return shape;
  return shape.at_most(rule::kGaps, stripes.widest / stripes.pitch, kWidestLowElement)
      .at_least(rule::kUnlikeLines, 1 - flaws.unlike, kLowCorrelation);
}

bool may_be_bare_metal(const Stripes& stripes) {
  constexpr float kWhitePaint = 140;  // grey levels
  return stripes.darkest >= kWhitePaint;
}

bool may_be_inverted(const Stripes& stripes) {
  // Its dark quiet zones would show either beyond the stripes, or as their widest bars.
  constexpr float kLightQuietZone = 0.3F;
  return stripes.end_shade > kLightQuietZone || stripes.quiet_zone < kQuietZone * stripes.pitch ||
         may_be_several(stripes);
}

bool is_worth_fitting(const Patch& patch, const Stripes& stripes, bool is_plain) {
  const float height = pitches_high(patch, stripes);
  // What is as low as lettering must look like a symbol, and have lost edges that a fit could find.
  const bool is_sharp = !is_blurred(stripes) && stripes.pitch * patch.shape().step > kTinyPitch;
  return height >= kTallestRow || ((is_plain || height >= kAboveCapitals) && (height >= kTall || !is_sharp));
}

Verdict is_plainly_a_symbol(const Patch& patch, const Stripes& stripes, const Flaws& flaws, float periodicity,
                            Reason reason, const Sampler& sampler) {
  const bool is_noise = reason == Reason::kLowContrast;
  const bool may_be_text = pitches_high(patch, stripes) < kTallestRow;
  // The codes that repeat themselves have two widths, so half of their bars are alike.
  const bool may_be_ribs =
      reason == Reason::kCutOff || stripes.regularity > kFairlyEven || stripes.like_bars < 0.5F;
  // Glare, blur and too few pixels all mix the bars with what is around them.
  const bool is_mixed =
      reason == Reason::kGlare || reason == Reason::kTooSmall || is_smeared(stripes, patch.shape().step);
  const float correlation = is_noise                   ? kSiteCorrelation
                            : may_be_text && !is_mixed ? kSureCorrelation
                                                       : kFairCorrelation;
  const bool is_fine = stripes.pitch * patch.shape().step < kTinyPitch;
  // Too few pixels make wide bars and narrow ones alike, and so does blur, unless it leaves the spaces light.
  const bool lacks_pixels = is_fine && stripes.modulation < kResolvedModulation;
  const bool shows_widths =
      !lacks_pixels && (!is_blurred(stripes) || std::abs(stripes.space_darkness) < kOpenSpaces);
  // Condensed lettering of a few pixels is nearly as alike from line to line as tiny bars are.
  const bool may_be_small_print = is_fine && pitches_high(patch, stripes) < kTallestRow + 2 && !is_noise &&
                                  reason != Reason::kGlare && patch.correlation() < kSmoothCorrelation;
  return triage_greys(patch, stripes, flaws, sampler)
      .at_most(rule::kInk, flaws.ink, kMostInk)
      .at_least(rule::kUnlikeLines, 1 - flaws.unlike, may_be_small_print ? kTinyCorrelation : -1)
      .at_most(rule::kWedge, wedge_of(patch.outline(stripes.extent)), kMaxSiteWedge)
      .at_most(rule::kPeriodic, periodicity, may_be_ribs ? kFairlyEven : 1)
      .at_most(rule::kLikeBars, stripes.like_bars, may_be_text && shows_widths ? kLikeBars : 1)
      .at_least(rule::kUnlikeLines, patch.correlation(), is_noise ? 0 : kSureCorrelation)
      .at_least(rule::kUnlikeLines, 1 - flaws.unlike, correlation);
}

}  // namespace beltscan
