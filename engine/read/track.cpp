#include "read/track.h"

#include "common/numbers.h"

namespace beltscan {
namespace {

constexpr int kMinPairs = 6;
// Pitches. A wider gap ends a symbol; an add-on's gap is just under it.
constexpr float kGap = 7.5F;
constexpr float kMargin = 10;
constexpr int kMaxWidenings = 6;
// Stripes are regular where nearly all their periods are within this factor of each other.
constexpr float kRegularSpread = 1.25F;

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

std::optional<Track> Surveyor::measure(const Region& region, const GreyView& picture) {
  const auto scale = static_cast<float>(1 << region.level);
  Image level(picture);
  const Axes axes = {region.axes.origin * (1 / scale), region.axes.along, region.axes.down};
  const Interval core = {region.core.from / scale, region.core.to / scale};
  if (!Sampler(level, false).sample({axes, core, 0, 0.6F, 2, 2}, profile_)) return std::nullopt;
  const std::vector<float>& widths = edges_.by_extremes(profile_, 0, 0.15F).widths;
  pairs_.clear();
  for (std::size_t i = 2; i + 3 < widths.size(); ++i) pairs_.push_back(widths[i] + widths[i + 1]);
  if (count_of(pairs_) < kMinPairs) return std::nullopt;
  return Track{region.axes, region.span, region.rise, median(pairs_) * scale / 2,
               quantile(pairs_, 0.93F) < kRegularSpread * quantile(pairs_, 0.07F)};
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
