#include "core/judge/triage.h"

#include "core/locate/kernels.h"

namespace beltscan {
namespace {

constexpr float kMinElements = 7;
// Upright letters make regions of a few tiles. The smaller a region, the cleaner its stripes must be.
constexpr int kFewTiles = 10;
constexpr int kManyTiles = 40;
constexpr float kMinCoherence = 0.7F;
constexpr float kCleanCoherence = 0.77F;
constexpr float kCleanLikeness = 0.9F;
constexpr float kFairLikeness = 0.7F;
// Pitches.
constexpr float kShortestSite = 13;
constexpr float kHighestSite = 85;
constexpr float kLowestSite = 6.3F;

constexpr float kMaxRegularity = 0.86F;  // a Telepen of mostly ones comes near it
constexpr float kMaxSiteRegularity = 0.7F;
constexpr float kMinSiteLikeness = 0.6F;
constexpr float kTinyPitch = 3.4F;  // pixels
constexpr float kTinyLikeness = 0.88F;
constexpr float kMinSiteFill = 0.38F;
constexpr float kCoarseCoherence = 0.82F;
constexpr float kCoarseContrast = 0.19F;  // of the frame's white
constexpr float kCoarseElements = 16;
// Pixels of a coarse level. Finer stripes are aliases, and a finer level sees them truly.
constexpr float kFinestCoarsePitch = 1.8F;
constexpr float kFinestCoarseSite = 3.3F;

constexpr float kMinPatchLikeness = 0.45F;
constexpr float kMinPatchHeight = 2.5F;  // pitches
constexpr float kMinMergedElements = 13;
constexpr float kMinMergedHeight = 6.5F;  // pitches
constexpr float kMaxMergedRegularity = 0.75F;
constexpr float kSureLikeness = 0.85F;  // only noise excuses less

// Blur widens the pitch, and leaves lines more alike than lettering ever does.
float lowest_site(const Track& stripes) {
  return (stripes.likeness > 0.98F ? 0.65F : 1) * kLowestSite;
}

Verdict unless_alias(const Verdict& so_far, const Region& region, const Track& stripes, float finest) {
  return so_far.at_least(rule::kAlias, stripes.pitch / static_cast<float>(1 << region.level),
                         region.level >= kCoarseLevel ? finest : 0);
}

}  // namespace

Verdict triage_region(const Region& region) {
  return Verdict().at_least(rule::kIncoherent, region.coherence,
                            region.tiles < kFewTiles ? kMinCoherence : 0);
}

Verdict triage_line(const Region& region, const Track& stripes) {
  return unless_alias(
      Verdict().at_least(rule::kFewStripes, static_cast<float>(stripes.elements), kMinElements), region,
      stripes, kFinestCoarsePitch);
}

bool wants_another_line(const Region& region, const Track& best) {
  return region.coherence >= kMinCoherence &&
         (best.likeness < kCleanLikeness || !triage_line(region, best).passed());
}

Verdict triage_evenness(const Track& stripes) {
  return Verdict().at_most(rule::kEvenStripes, stripes.regularity, kMaxRegularity);
}

Verdict triage_stripes(const Region& region, const Track& stripes, float white) {
  const Verdict uneven = triage_evenness(stripes);
  // Large bars are seen whole and clean at some level. What else a coarse level sees is ribs, or lines of
  // text.
  if (region.level >= kCoarseLevel) {
    return uneven.at_least(rule::kTooFaint, stripes.contrast, kCoarseContrast * white)
        .at_least(rule::kUnlikeLines, stripes.likeness, kCleanLikeness)
        .at_least(rule::kFewStripes, static_cast<float>(stripes.elements), kCoarseElements)
        .at_least(rule::kIncoherent, region.coherence, kCoarseCoherence)
        .at_most(rule::kEvenStripes, stripes.regularity, kMaxSiteRegularity + 0.0999F);
  }
  if (region.tiles >= kManyTiles) return uneven;
  return uneven.at_least(rule::kUnlikeLines, stripes.likeness,
                         region.tiles < kFewTiles ? kCleanLikeness : kFairLikeness);
}

Verdict triage_site(const Region& region, const Track& stripes) {
  const float area = static_cast<float>(region.tiles) * square(static_cast<float>(kTileSize << region.level));
  const float height = stripes.rise.size() / stripes.pitch;
  const float length = stripes.span.size() / stripes.pitch;
  const Verdict shape = unless_alias(
      Verdict()
          .at_most(rule::kTooHigh, height, kHighestSite)
          .at_most(rule::kEvenStripes, stripes.regularity, kMaxSiteRegularity)
          .at_least(rule::kHollow, area / (stripes.span.size() * stripes.rise.size()), kMinSiteFill),
      region, stripes, kFinestCoarseSite);
  // A tiny symbol fills few tiles, and shares some with what stands above and below it.
  if (stripes.pitch < kTinyPitch && region.tiles > 3 && stripes.likeness >= kTinyLikeness)
    return shape.at_least(rule::kTooShort, length, 2 * kShortestSite);
  return shape.at_least(rule::kIncoherent, region.coherence, kCleanCoherence)
      .at_least(rule::kUnlikeLines, stripes.likeness,
                region.tiles < 2 * kFewTiles ? kCleanLikeness : kMinSiteLikeness)
      .at_least(rule::kTooShort, length, kShortestSite)
      .at_least(rule::kTooLow, height, lowest_site(stripes))
      .unless(rule::kTooShort, region.tiles < kFewTiles);
}

Verdict triage_height(const Track& stripes, const Sampler& sampler) {
  const float least = lowest_site(stripes);
  return Verdict().at_least(rule::kTooLow,
                            tallest_bars(stripes, sampler, least * stripes.pitch) / stripes.pitch, least);
}

Verdict triage_patch(const Patch& patch, float pitch) {
  return Verdict()
      .at_least(rule::kUnlikeLines, patch.likeness(), kMinPatchLikeness)
      .at_least(rule::kTooLow, height_of(patch.outline({0, static_cast<float>(patch.columns())})) / pitch,
                kMinPatchHeight);
}

Verdict triage_merged(const Patch& patch, const Stripes& stripes) {
  return Verdict()
      .at_least(rule::kFewStripes, static_cast<float>(stripes.elements), kMinMergedElements)
      .at_most(rule::kEvenStripes, stripes.regularity, kMaxMergedRegularity)
      .at_least(rule::kTooLow,
                height_of(patch.outline(stripes.extent)) / (stripes.pitch * patch.shape().step),
                kMinMergedHeight)
      .at_least(rule::kUnlikeLines, patch.likeness(), kFairLikeness);
}

Verdict is_plainly_a_symbol(const Patch& patch, Reason reason) {
  return Verdict().at_least(rule::kUnlikeLines, patch.likeness(),
                            reason == Reason::kLowContrast ? 0 : kSureLikeness);
}

}  // namespace beltscan
