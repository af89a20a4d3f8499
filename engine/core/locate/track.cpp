#include "core/locate/track.h"

#include "core/numbers.h"
#include "core/scan/outline.h"

namespace beltscan {
namespace {

constexpr float kProbeStep = 0.7F;         // pixels of the level at which the region was found
constexpr float kLikenessDistance = 1.6F;  // pitches: most of a letter's height, and little of a bar's
// Pitches. A wider gap ends a symbol; an add-on's gap is just under it.
constexpr float kGap = 7.5F;
constexpr float kMargin = 10;
constexpr int kMaxWidenings = 6;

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

float tallest_bars(const Track& stripes, const Sampler& sampler, float enough) {
  float tallest = 0;
  for (const float share : {0.5F, 0.22F, 0.78F}) {
    const float middle = stripes.span.at(share);
    const BarEnds bar =
        follow_bars(sampler, stripes.axes, Interval{middle, middle}.widened(6 * stripes.pitch), middle,
                    0.7F * stripes.pitch);
    tallest = std::max(tallest, length(bar.bottom - bar.top));
    if (tallest >= enough) break;
  }
  return tallest;
}

Track Surveyor::measure(const Region& region, Image& picture, float offset) {
  const auto scale = static_cast<float>(1 << region.level);
  const Sampler sampler(picture, false);
  const Axes axes = {region.axes.at(0, offset), region.axes.along, region.axes.down};
  const Strip probe = {{axes.origin * (1 / scale), axes.along, axes.down},
                       {region.core.from / scale, region.core.to / scale},
                       0,
                       kProbeStep};
  Track track{axes, region.span, region.rise.shifted(-offset)};
  if (!sampler.sample(probe, profile_)) return track;
  const Row& row = edges_.by_extremes(profile_, 0, 0.15F);
  const std::vector<float>& widths = row.widths;
  pairs_.clear();
  for (std::size_t i = 2; i + 3 < widths.size(); ++i) pairs_.push_back(widths[i] + widths[i + 1]);
  if (pairs_.empty()) return track;

  const float pitch = median(pairs_) / 2;
  track.pitch = pitch * scale;
  track.regularity = regularity(std::span(widths).subspan(2, pairs_.size() + 1));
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
