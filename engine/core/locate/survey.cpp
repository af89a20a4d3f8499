#include "core/locate/survey.h"

#include <numeric>

#include "core/numbers.h"
#include "core/quad.h"
#include "core/scan/outline.h"

namespace beltscan {
namespace {

constexpr float kProbeStep = 0.7F;            // pixels of the level at which the region was found
constexpr float kCorrelationDistance = 1.6F;  // pitches: most of a letter's height, and little of a bar's
// Pitches. A wider gap ends a symbol; an add-on's gap is just under it.
constexpr float kGap = 7.5F;
constexpr float kMargin = 10;
constexpr float kFaintestFurtherBar = 0.2F;  // of the contrast; what is fainter is the grain of the ground
constexpr int kMaxWidenings = 6;
constexpr float kSameHeight = 1.3F;
constexpr float kClimb = 0.2F;         // of the bars' height
constexpr std::size_t kSlopeBase = 3;  // samples
constexpr float kSwollenPitch = 7;     // pixels; finer stripes are smooth for want of pixels
// Twice the distance gives twice the squared differences across sharp edges, and four times along a slope.
constexpr float kSmooth = 2.9F;

// The sums of the products of two lines' slopes over `base` samples, which shading does not disturb.
struct SlopeProducts {
  SlopeProducts(std::span<const float> one, const float* other, std::size_t base) {
    std::array<Quad, 3> sums{};
    for (std::size_t i = 0; i + base + 4 <= one.size(); i += 4) {
      const Quad own_slopes = quad_at(&one[i + base]) - quad_at(&one[i]);
      const Quad other_slopes = quad_at(other + i + base) - quad_at(other + i);
      sums[0] += own_slopes * other_slopes;
      sums[1] += own_slopes * own_slopes;
      sums[2] += other_slopes * other_slopes;
    }
    power = sum_of(sums[1]) + 2;
    correlation = sum_of(sums[0]) / std::sqrt(power * (sum_of(sums[2]) + 2));
  }

  float power;  // of the first line
  float correlation;
};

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

BarExtents measure_bar_extents(const StripedRegion& stripes, const Picture& picture) {
  const Axes axes = {stripes.axes.origin * (1 / picture.scale), stripes.axes.along, stripes.axes.down};
  const float pitch = stripes.pitch / picture.scale;
  std::array<Interval, 3> bar_extents;
  std::array<Point, 3> middles;
  for (std::size_t i = 0; i < bar_extents.size(); ++i) {
    const float middle = stripes.span.at(0.22F + 0.28F * static_cast<float>(i)) / picture.scale;
    const BarEnds bar =
        follow_bars(picture.sampler, axes, Interval{middle, middle}.widened(6 * pitch), middle, 0.7F * pitch);
    bar_extents[i] = {axes.offset_of(bar.top) * picture.scale, axes.offset_of(bar.bottom) * picture.scale};
    middles[i] = between(bar.top, bar.bottom, 0.5F) * picture.scale;
  }
  const float climb = bar_extents[2].middle() - bar_extents[0].middle();
  std::sort(bar_extents.begin(), bar_extents.end(),
            [](Interval a, Interval b) { return a.size() < b.size(); });
  BarExtents result = {bar_extents[2], bar_extents[1], {}};
  if (within_factor(bar_extents[0].size(), bar_extents[2].size(), kSameHeight) &&
      std::abs(climb) > kClimb * bar_extents[1].size())
    result.sheared = {middles[1], unit(middles[2] - middles[0]), axes.down};
  return result;
}

Repetition Surveyor::repetition(const Region& region, const Picture& picture, float step) {
  constexpr int kBase = 3;      // samples over which a slope is taken
  constexpr int kLines = 6;     // noise must not hide that faint ribs repeat
  constexpr int kSteepest = 2;  // times the mean slope
  constexpr int kLongest = 40;  // samples in a period
  const Axes axes = {region.axes.origin * (1 / picture.scale), region.axes.along, region.axes.down};
  if (!picture.sampler.sample({axes,
                               {region.core.from / picture.scale, region.core.to / picture.scale},
                               0,
                               step / picture.scale,
                               kLines,
                               2 * step / picture.scale},
                              profile_))
    return {};
  const int count = profile_.size() - kBase;
  std::vector<std::int16_t> slopes(count);
  for (int i = 0; i < count; ++i)
    slopes[i] = static_cast<std::int16_t>(profile_.data()[i + kBase] - profile_.data()[i]);
  // The edge of a parcel would outweigh all the ribs beside it.
  const int sum = std::accumulate(slopes.begin(), slopes.end(), 0,
                                  [](int total, int slope) { return total + std::abs(slope); });
  const auto steepest = static_cast<std::int16_t>(kSteepest * sum / std::max(count, 1) + 1);
  for (std::int16_t& slope : slopes)
    slope = std::clamp<std::int16_t>(slope, static_cast<std::int16_t>(-steepest), steepest);
  const int longest = std::min(kLongest, count / 5);
  std::vector<float> correlations;
  for (int lag = 0; lag <= 2 * longest + 1; ++lag) {
    const int terms = std::min(count - lag, 16384);
    correlations.push_back(
        static_cast<float>(std::inner_product(slopes.data(), slopes.data() + terms, &slopes[lag], 1)) /
        static_cast<float>(terms));
  }
  float best = 0;
  bool has_turned = false;
  for (std::ptrdiff_t lag = 1; lag <= longest; ++lag) {
    has_turned = has_turned || correlations[lag] < 0;
    if (has_turned)
      best = std::max(best, (correlations[lag] +
                             *std::max_element(&correlations[2 * lag - 1], &correlations[2 * lag + 1] + 1)) /
                                2);
  }
  return {best / correlations[0], std::sqrt(correlations[0])};
}

StripedRegion Surveyor::measure(const Region& region, const Picture& picture, float offset, float reach) {
  const auto& [sampler, scale] = picture;
  const float step = kProbeStep * static_cast<float>(1 << region.level) / scale;
  const Axes axes = {region.axes.at(0, offset), region.axes.along, region.axes.down};
  const Scanline probe = {{axes.origin * (1 / scale), axes.along, axes.down},
                          {region.core.from / scale, region.core.to / scale},
                          0,
                          step};
  StripedRegion striped{axes, region.span, region.bar_extent.shifted(-offset)};
  if (!sampler.sample(probe, profile_)) return striped;
  const Row& row = edges_.by_extremes(profile_, 0, 0.15F);
  const std::vector<float>& widths = row.widths;
  pairs_.clear();
  for (std::size_t i = 2; i + 3 < widths.size(); ++i) pairs_.push_back(widths[i] + widths[i + 1]);
  if (pairs_.empty()) return striped;

  const float pitch = median(pairs_) / 2;
  striped.pitch = pitch * scale;
  striped.regularity = regularity(std::span(widths).subspan(2, pairs_.size() + 1));
  striped.elements = count_of(pairs_) + 1;
  const auto grey_of = [&](std::size_t run) {
    return profile_.data()[nearest(profile_.sample_at(row.bounds[run] + widths[run] / 2))];
  };
  std::array<float, 2> greys{};  // of the spaces, and of the bars
  for (std::size_t colour = 0; colour < 2; ++colour) {
    pairs_.clear();
    for (std::size_t run = 2 + colour; run + 2 < widths.size(); run += 2) pairs_.push_back(grey_of(run));
    greys[colour] = quantile(pairs_, colour == 0 ? 0.7F : 0.3F);
  }
  striped.contrast = greys[0] - greys[1];
  const float* first = profile_.data() + nearest(profile_.sample_at(row.bounds[2]));
  const float* last = profile_.data() + nearest(profile_.sample_at(row.bounds[widths.size() - 2]));
  striped.ink = (greys[0] - total_of({first, last + 1}) / static_cast<float>(last + 1 - first)) /
                std::max(striped.contrast, 1.F);
  const auto quarter = static_cast<std::size_t>(nearest(pitch / step / 4));
  if (pitch * scale >= kSwollenPitch) {
    const std::span<const float> inner(first, last);
    striped.is_smeared =
        SlopeProducts(inner, first, 2 * quarter).power > kSmooth * SlopeProducts(inner, first, quarter).power;
  }
  if (reach <= 0) return striped;
  // Over a few samples, the slopes of smeared stripes are mostly noise.
  const std::size_t base = striped.is_smeared ? std::max(2 * quarter, kSlopeBase) : kSlopeBase;
  parallel_.resize(profile_.size() + kVectorSlack);
  const float distance = std::min(kCorrelationDistance * pitch, reach / scale);
  for (const float side : {-distance, distance}) {
    sampler.sample_line(probe.axes.at(profile_.start, side), axes.along * step, profile_.size(),
                        parallel_.data());
    const float correlation = SlopeProducts(profile_.samples(), parallel_.data(), base).correlation;
    striped.correlation_both = std::min(side < 0 ? 1 : striped.correlation, correlation);
    striped.correlation = std::max(striped.correlation, correlation);
  }
  return striped;
}

const Row* Surveyor::row_along(const StripedRegion& stripes, Interval span, const Sampler& sampler) {
  if (!sampler.sample({stripes.axes, span, 0, stripes.step() / 2, 2, 1}, profile_)) return nullptr;
  return &edges_.by_extremes(profile_, 0, 0.12F);
}

void Surveyor::follow_to_quiet_zones(const Sampler& sampler, StripedRegion& striped) {
  const Interval known = striped.span;
  const float gap = kGap * striped.pitch;
  const float margin = kMargin * striped.pitch;
  striped.span = known.widened(margin);
  for (int round = 0; round < kMaxWidenings && sampler.sample(striped.scanline(0), profile_); ++round) {
    const Row& row = edges_.by_threshold(profile_, 0.5F, kFaintestFurtherBar * striped.contrast);
    const Interval stripes = {end_of_stripes(row, known.from, -1, gap),
                              end_of_stripes(row, known.to, 1, gap)};
    const bool open_start = !row.starts_at_frame_edge && stripes.from - gap < striped.span.from;
    const bool open_end = !row.ends_at_frame_edge && stripes.to + gap > striped.span.to;
    const float more = std::max(striped.span.size() / 3, 2 * margin);
    striped.span = {open_start ? striped.span.from - more : std::min(known.from, stripes.from) - margin,
                    open_end ? striped.span.to + more : std::max(known.to, stripes.to) + margin};
    if (!open_start && !open_end) break;
  }
}

}  // namespace beltscan
