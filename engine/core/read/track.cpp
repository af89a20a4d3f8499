#include "core/read/track.h"

#include "core/locate/kernels.h"
#include "core/numbers.h"
#include "core/scan/outline.h"

namespace beltscan {
namespace {

constexpr int kMinPairs = 6;
constexpr float kProbeStep = 0.7F;         // pixels of the level at which the region was found
constexpr float kLikenessDistance = 1.6F;  // pitches: most of a letter's height, and little of a bar's
// Pitches. A wider gap ends a symbol; an add-on's gap is just under it.
constexpr float kGap = 7.5F;
constexpr float kMargin = 10;
constexpr int kMaxWidenings = 6;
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

constexpr float kMaxSiteRegularity = 0.7F;
constexpr float kMinSiteLikeness = 0.6F;
constexpr float kTinyPitch = 3.4F;  // pixels
constexpr float kTinyLikeness = 0.88F;
constexpr float kMinSiteFill = 0.38F;
constexpr float kCoarseCoherence = 0.82F;
constexpr float kCoarseContrast = 0.19F;  // of the frame's white
constexpr int kCoarseElements = 16;
// Pixels of a coarse level. Finer stripes are aliases, and a finer level sees them truly.
constexpr float kFinestCoarsePitch = 1.8F;
constexpr float kFinestCoarseSite = 3.3F;

// Blur widens the pitch, and leaves lines more alike than lettering ever does.
float lowest_site(const Track& stripes) {
  return (stripes.likeness > 0.98F ? 0.65F : 1) * kLowestSite * stripes.pitch;
}

// The correlation of two lines' slopes, which shading does not disturb.
float correlation_of_slopes(std::span<const float> first, const float* second) {
  constexpr std::size_t kBase = 3;
  float product = 0;
  float first_power = 1;
  float second_power = 1;
  for (std::size_t i = 0; i + kBase < first.size(); i += 2) {
    const float first_slope = first[i + kBase] - first[i];
    const float second_slope = second[i + kBase] - second[i];
    product += first_slope * second_slope;
    first_power += square(first_slope);
    second_power += square(second_slope);
  }
  return product / std::sqrt(first_power * second_power);
}

// Follows the edges from `position` in one direction, up to the first gap.
float end_of_stripes(const Row& row, float position, int direction, float gap) {
  const auto first = row.bounds.begin() + 1;
  const auto last = row.bounds.end() - 1;
  if (first == last) return position;
  auto edge = std::lower_bound(first, last, position);
  if (edge == last || (direction > 0 && edge != first)) --edge;
  for (; edge != (direction > 0 ? last - 1 : first) && std::abs(edge[direction] - *edge) < gap;)
    edge += direction;
  return *edge;
}

}  // namespace

bool may_be_lettering(const Region& region) {
  return region.tiles < kFewTiles && region.coherence < kMinCoherence;
}

bool may_be_symbol(const Region& region, const Track& stripes, float white) {
  if (stripes.is_regular()) return false;
  // Large bars are seen whole and clean at some level. What else a coarse level sees is ribs, or lines of
  // text.
  if (region.level >= kCoarseLevel) {
    return stripes.contrast >= kCoarseContrast * white && stripes.likeness >= kCleanLikeness &&
           stripes.elements >= kCoarseElements && region.coherence >= kCoarseCoherence &&
           stripes.regularity < kMaxSiteRegularity + 0.1F;
  }
  return region.tiles >= kManyTiles ||
         stripes.likeness >= (region.tiles < kFewTiles ? kCleanLikeness : kFairLikeness);
}

bool is_worth_recovering(const Region& region, const Track& stripes) {
  // The belt's ribs are higher than any bars, and lie around the parcel rather than filling their box.
  const float area = static_cast<float>(region.tiles) * square(static_cast<float>(kTileSize << region.level));
  if (stripes.rise.size() > kHighestSite * stripes.pitch || stripes.regularity > kMaxSiteRegularity)
    return false;
  if (area < kMinSiteFill * stripes.span.size() * stripes.rise.size()) return false;
  // Fine ribs beat against a coarse level's pixels, and then look uneven.
  if (region.level >= kCoarseLevel &&
      stripes.pitch < kFinestCoarseSite * static_cast<float>(1 << region.level))
    return false;
  // A tiny symbol fills few tiles, and shares some with what stands above and below it.
  if (stripes.pitch < kTinyPitch && region.tiles > 3 && stripes.likeness >= kTinyLikeness)
    return stripes.span.size() >= 2 * kShortestSite * stripes.pitch;
  if (region.coherence < kCleanCoherence ||
      stripes.likeness < (region.tiles < 2 * kFewTiles ? kCleanLikeness : kMinSiteLikeness))
    return false;
  return region.tiles >= kFewTiles && stripes.span.size() >= kShortestSite * stripes.pitch &&
         stripes.rise.size() >= lowest_site(stripes);
}

bool has_tall_bars(const Track& stripes, const Sampler& sampler) {
  constexpr std::array<float, 3> kPlaces = {0.5F, 0.22F, 0.78F};
  return std::any_of(kPlaces.begin(), kPlaces.end(), [&](float share) {
    const float middle = stripes.span.at(share);
    const BarEnds bar =
        follow_bars(sampler, stripes.axes, Interval{middle, middle}.widened(6 * stripes.pitch), middle,
                    0.7F * stripes.pitch);
    return length(bar.bottom - bar.top) >= lowest_site(stripes);
  });
}

std::optional<Track> Surveyor::measure(const Region& region, Image& picture) {
  // The middle of a stacked symbol, or of two symbols one above the other, is the gap between them.
  std::optional<Track> best;
  for (const float offset : {0.F, region.rise.at(0.3F), region.rise.at(0.7F)}) {
    const auto track = measure_at(region, picture, offset);
    if (track && (!best || track->likeness > best->likeness)) best = track;
    if ((best && best->likeness >= kCleanLikeness) || region.coherence < kMinCoherence) break;
  }
  return best;
}

std::optional<Track> Surveyor::measure_at(const Region& region, Image& picture, float offset) {
  const auto scale = static_cast<float>(1 << region.level);
  const Sampler sampler(picture, false);
  const Axes axes = {region.axes.at(0, offset), region.axes.along, region.axes.down};
  const Strip probe = {{axes.origin * (1 / scale), axes.along, axes.down},
                       {region.core.from / scale, region.core.to / scale},
                       0,
                       kProbeStep};
  if (!sampler.sample(probe, profile_)) return std::nullopt;
  const Row& row = edges_.by_extremes(profile_, 0, 0.15F);
  const std::vector<float>& widths = row.widths;
  pairs_.clear();
  for (std::size_t i = 2; i + 3 < widths.size(); ++i) pairs_.push_back(widths[i] + widths[i + 1]);
  if (count_of(pairs_) < kMinPairs) return std::nullopt;

  const float pitch = median(pairs_) / 2;
  if (region.level >= kCoarseLevel && pitch < kFinestCoarsePitch) return std::nullopt;
  Track track{axes,
              region.span,
              {region.rise.from - offset, region.rise.to - offset},
              pitch * scale,
              regularity(std::span(widths).subspan(2, pairs_.size() + 1))};

  track.elements = count_of(pairs_) + 1;
  const auto grey_of = [&](std::size_t run) {
    return profile_.data()[nearest(profile_.sample_at(row.bounds[run] + widths[run] / 2))];
  };
  for (std::size_t i = 0; i < pairs_.size(); ++i) pairs_[i] = std::abs(grey_of(i + 2) - grey_of(i + 3));
  track.contrast = median(pairs_);
  parallel_.resize(profile_.size() + kVectorSlack);
  for (const float side : {-kLikenessDistance, kLikenessDistance}) {
    sampler.sample_line(probe.axes.at(profile_.start, side * pitch), axes.along * kProbeStep, profile_.size(),
                        parallel_.data());
    track.likeness = std::max(track.likeness, correlation_of_slopes(profile_.samples(), parallel_.data()));
  }
  return track;
}

void Surveyor::follow_to_quiet_zones(const Sampler& sampler, Track& track) {
  const Interval known = track.span;
  const float gap = kGap * track.pitch;
  const float margin = kMargin * track.pitch;
  track.span = known.widened(margin);
  for (int round = 0; round < kMaxWidenings && sampler.sample(track.strip(0), profile_); ++round) {
    const Row& row = edges_.by_threshold(profile_, 0.5F);
    const Interval stripes = {end_of_stripes(row, known.from, -1, gap),
                              end_of_stripes(row, known.to, 1, gap)};
    const bool open_start = !row.starts_at_frame_edge && stripes.from - gap < track.span.from;
    const bool open_end = !row.ends_at_frame_edge && stripes.to + gap > track.span.to;
    const float more = std::max(track.span.size() / 3, 2 * margin);
    track.span = {open_start ? track.span.from - more : std::min(known.from, stripes.from) - margin,
                  open_end ? track.span.to + more : std::max(known.to, stripes.to) + margin};
    if (!open_start && !open_end) break;
  }
}

}  // namespace beltscan
