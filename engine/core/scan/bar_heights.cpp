#include "core/scan/bar_heights.h"

#include <algorithm>
#include <array>

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kMinSeedBars = 10;
constexpr int kFewestBars = 32;  // of the shortest POSTNET
constexpr int kMaxBars = 80;
constexpr int kMaxSeedRows = 24;
constexpr std::size_t kBarsOfBothHeights = 12;
constexpr int kRefits = 3;
constexpr float kPeriodTolerance = 1.3F;
// Periods. A tall bar is about three high, and a missing bar would leave a gap of one and a half.
constexpr float kReach = 6;
constexpr float kQuietZone = 2.2F;
constexpr float kMinTallToShort = 1.4F;
constexpr float kShortestBar = 1.6F;  // pitches, with some to spare
constexpr int kHeightSamples = 97;

struct Bar {
  float position;
  Interval bar_extent;
};

struct EvenBars {
  std::vector<float> centres;
  float period = 0;
  bool has_quiet_zones = false;
};

// The longest run of evenly spaced bars.
EvenBars find_even_bars(const Row& row) {
  const int runs = count_of(row.widths);
  const auto centre = [&](int bar) { return (row.bounds[bar] + row.bounds[bar + 1]) / 2; };
  EvenBars best;
  for (int first = 1, last = 3; last < runs; first = last, last += 2) {
    const auto period = [&] { return 2 * (centre(last) - centre(first)) / static_cast<float>(last - first); };
    while (last + 2 < runs && within_factor(centre(last + 2) - centre(last), period(), kPeriodTolerance))
      last += 2;
    if ((last - first) / 2 < count_of(best.centres)) continue;
    // More of the same row after a blank means that bars are missing.
    const auto ends = [&](int bar, int direction) {
      const int further = bar + 4 * direction;
      const bool goes_on =
          further > 0 && further < runs && row.widths[bar + direction] < kReach * period() &&
          within_factor(std::abs(centre(further) - centre(bar + 2 * direction)), period(), kPeriodTolerance);
      return row.widths[bar + direction] > kQuietZone * period() && !goes_on;
    };
    best = {{}, period(), ends(first, -1) && ends(last, 1)};
    for (int bar = first; bar <= last; bar += 2) best.centres.push_back(centre(bar));
  }
  return best;
}

Bar measure_bar(const Sampler& sampler, const Axes& axes, float position, float period) {
  constexpr int kMiddle = kHeightSamples / 2;
  const float step = kReach * period / kMiddle;
  std::array<float, kHeightSamples + kVectorSlack> line{};
  sampler.sample_line(axes.at(position, -kReach * period), axes.down * step, kHeightSamples, line.data());
  const float ink = *std::min_element(&line[kMiddle - 2], &line[kMiddle + 3]);
  const float level = (ink + *std::max_element(line.begin(), line.begin() + kHeightSamples)) / 2;
  const auto end = [&](int direction) {
    int index = kMiddle;
    while (std::abs(index - kMiddle) + 1 < kMiddle && line[index + direction] < level) index += direction;
    const float change = line[index + direction] - line[index];
    const float beyond = change > 0 ? std::clamp((level - line[index]) / change, 0.F, 1.F) : 0;
    return (static_cast<float>(index - kMiddle) + static_cast<float>(direction) * beyond) * step;
  };
  return {position, {end(-1), end(1)}};
}

bool is_grille(const std::vector<Bar>& bars) {
  const auto height = [](const Bar& bar) { return bar.bar_extent.size(); };
  const auto [lowest, tallest] = std::ranges::minmax(bars, {}, height);
  return height(tallest) < (1 + kMinTallToShort) / 2 * height(lowest);
}

// Axes through the short bars, parallel to the baseline and pointing down to it.
std::optional<Axes> axes_on_baseline(const Axes& axes, const std::vector<Bar>& bars, float period) {
  LineFit top;
  LineFit bottom;
  std::vector<float> heights;
  for (const Bar& bar : bars) {
    top.add(bar.position, bar.bar_extent.from);
    bottom.add(bar.position, bar.bar_extent.to);
    heights.push_back(bar.bar_extent.size());
  }
  float top_error = 0;
  float bottom_error = 0;
  for (const Bar& bar : bars) {
    top_error += std::abs(bar.bar_extent.from - top.at(bar.position));
    bottom_error += std::abs(bar.bar_extent.to - bottom.at(bar.position));
  }
  const float short_height = quantile(heights, 0.15F);
  if (short_height > kReach * period / 2 || within_factor(top_error, bottom_error, 1.5F)) return std::nullopt;
  const bool upright = bottom_error < top_error;
  const LineFit& base = upright ? bottom : top;
  const float sign = upright ? 1 : -1;
  const float middle = (bars.front().position + bars.back().position) / 2;
  return Axes{axes.at(middle, base.at(middle) - sign * short_height / 2),
              unit(axes.along + axes.down * base.slope()) * sign, axes.down * sign};
}

std::optional<BarHeights> classify(const Axes& axes, const std::vector<Bar>& bars,
                                   const EvenBars& even_bars) {
  // Any nine bars in a row have both heights, and perspective changes little over them.
  constexpr int kNearby = 4;
  std::vector<float> sizes;
  LineFit baseline;
  for (const Bar& bar : bars) {
    sizes.push_back(bar.bar_extent.size());
    baseline.add(bar.position, bar.bar_extent.to);
  }
  const Interval usual = {quantile(sizes, 0.15F), quantile(sizes, 0.85F)};
  if (usual.to <= kMinTallToShort * usual.from || usual.to > kReach * even_bars.period) return std::nullopt;
  BarHeights result{{}, {}, 1, 0, 0, even_bars.has_quiet_zones};
  for (const Bar& bar : bars)
    result.ragged += std::abs(bar.bar_extent.to - baseline.at(bar.position)) / usual.size() /
                     static_cast<float>(bars.size());
  const auto is_usual = [&](float size) {
    return std::min(std::abs(size - usual.from), std::abs(size - usual.to)) < usual.size() / 4;
  };
  result.clear = static_cast<float>(std::count_if(sizes.begin(), sizes.end(), is_usual)) /
                 static_cast<float>(sizes.size());
  for (int index = 0; index < count_of(bars); ++index) {
    const int first = std::clamp(index - kNearby, 0, count_of(bars) - 2 * kNearby - 1);
    const auto [lowest, tallest] = std::minmax_element(
        &bars[first], &bars[first + 2 * kNearby] + 1,
        [](const Bar& a, const Bar& b) { return a.bar_extent.size() < b.bar_extent.size(); });
    const Interval heights = {lowest->bar_extent.size(), tallest->bar_extent.size()};
    const float over_middle = bars[index].bar_extent.size() - heights.middle();
    result.tall.push_back(over_middle > 0);
    result.margin = heights.to <= kMinTallToShort * heights.from
                        ? 0
                        : std::min(result.margin, 2 * std::abs(over_middle) / heights.size());
  }
  const float left = bars.front().position - even_bars.period / 4;
  const float right = bars.back().position + even_bars.period / 4;
  result.corners = {axes.at(left, bars.front().bar_extent.from), axes.at(right, bars.back().bar_extent.from),
                    axes.at(right, bars.back().bar_extent.to), axes.at(left, bars.front().bar_extent.to)};
  return result;
}

}  // namespace

std::optional<BarHeights> measure_bar_heights(const Sampler& sampler, const Axes& axes, Interval span,
                                              Interval bar_extent, float scale, float pitch) {
  GreyProfile profile;
  EdgeFinder edges;
  const auto even_bars_along = [&](const Axes& line, Interval extent) {
    const bool sampled = sampler.sample({line, extent, 0, 0.6F * scale, 2, scale}, profile);
    return sampled ? find_even_bars(edges.by_threshold(profile, 0.4F)) : EvenBars{};
  };

  EvenBars even_bars;
  Axes line = axes;
  const int rows = std::clamp(static_cast<int>(bar_extent.size() / std::max(3 * scale, kShortestBar * pitch)),
                              1, kMaxSeedRows);
  for (int row = 0; row < rows && count_of(even_bars.centres) <= kMaxBars; ++row) {
    const Axes seed = {axes.at(0, bar_extent.at((static_cast<float>(row) + 0.5F) / static_cast<float>(rows))),
                       axes.along, axes.down};
    EvenBars candidate = even_bars_along(seed, span);
    if (candidate.centres.size() <= even_bars.centres.size()) continue;
    even_bars = std::move(candidate);
    line = seed;
    // No other row can cross more than the whole of a symbol.
    if (even_bars.has_quiet_zones && count_of(even_bars.centres) >= kFewestBars) break;
  }

  std::vector<Bar> bars;
  for (int refit = 0; count_of(even_bars.centres) >= kMinSeedBars && count_of(even_bars.centres) <= kMaxBars;
       ++refit) {
    const float period = even_bars.period;
    bars.clear();
    for (const float centre : even_bars.centres) {
      bars.push_back(measure_bar(sampler, line, centre, period));
      if (bars.size() == kBarsOfBothHeights && is_grille(bars)) return std::nullopt;
    }
    if (refit == kRefits) return classify(line, bars, even_bars);
    const auto better = axes_on_baseline(line, bars, period);
    if (!better) break;
    line = *better;
    even_bars = even_bars_along(line, Interval{}.widened(kMaxBars * period));
  }
  return std::nullopt;
}

}  // namespace beltscan
