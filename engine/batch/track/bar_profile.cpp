#include "batch/track/bar_profile.h"

#include "batch/track/kernels.h"
#include "core/numbers.h"
#include "core/scan/sampler.h"

namespace beltscan {
namespace {

constexpr float kMostSamples = 480;
constexpr float kFinestStep = 0.5F;          // pixels
constexpr int kContrastRadius = 16;          // samples
constexpr float kNoiseSlope = 6;             // grey levels over two samples
constexpr float kLeastOverlap = 40;          // pixels
constexpr float kShareToCompare = 0.4F;      // of the energy of the weaker profile
constexpr float kDriftBetweenScales = 1.5F;  // samples, at the ends of a profile
constexpr int kMostScales = 15;

std::vector<float> running_energy(std::span<const float> values) {
  std::vector<float> sums(values.size() + 1);
  for (std::size_t i = 0; i < values.size(); ++i) sums[i + 1] = sums[i] + square(values[i]);
  return sums;
}

// Slopes as whole numbers, as large as they can be while the sum of the products of two such rows fits 31
// bits.
struct WholeSlopes {
  explicit WholeSlopes(std::span<const float> slopes)
      : energy(running_energy(slopes)), values(slopes.size()) {
    constexpr float kWholeEnergy = 1 << 29;
    scale = std::sqrt(kWholeEnergy / std::max(energy.back(), 1.F));
    std::ranges::transform(slopes, values.begin(),
                           [&](float slope) { return static_cast<std::int16_t>(slope * scale); });
  }

  std::vector<float> energy;  // before each slope
  std::vector<std::int16_t> values;
  float scale;
};

// `known`, stretched by `scale`, at the positions `step * (first + i)`.
struct Stretched {
  Stretched(const BarProfile& known, float scale, float step)
      : first(static_cast<int>(std::ceil(known.start * scale / step))) {
    const float stride = step / scale / known.step;
    const float origin = known.start / known.step;
    slopes.reserve(static_cast<std::size_t>(static_cast<float>(known.slopes.size()) / stride) + 1);
    for (int index = first;; ++index) {
      const float place = std::max(static_cast<float>(index) * stride - origin, 0.F);
      const auto before = static_cast<int>(place);
      if (before + 1 >= count_of(known.slopes)) break;
      slopes.push_back(known.slopes[before] + (known.slopes[before + 1] - known.slopes[before]) *
                                                  (place - static_cast<float>(before)));
    }
  }

  int first;
  std::vector<float> slopes;
};

// The correlation at each whole shift, starting at `lowest` samples.
std::vector<float> correlations(const Stretched& stretched, const WholeSlopes& seen, float step, int lowest,
                                int highest) {
  const WholeSlopes known(stretched.slopes);
  const float weaker = std::min(known.energy.back(), seen.energy.back());
  std::vector<float> values(highest - lowest + 1);
  for (int shift = lowest; shift <= highest; ++shift) {
    const int offset = stretched.first + shift;
    const int from = std::max(0, -offset);
    const int to = std::min(count_of(known.values), count_of(seen.values) - offset);
    if (static_cast<float>(to - from) * step < kLeastOverlap) continue;
    const float own = known.energy[to] - known.energy[from];
    const float other = seen.energy[to + offset] - seen.energy[from + offset];
    if (std::min(own, other) <= kShareToCompare * weaker) continue;
    const std::int32_t product =
        sum_of_products(std::span(known.values).subspan(from, to - from), &seen.values[from + offset]);
    values[shift - lowest] =
        static_cast<float>(product) / (known.scale * seen.scale * std::sqrt(own * other));
  }
  return values;
}

// The highest peak, placed between the samples, with `shift` as an index into `values`.
BarMatch peak_of(std::span<const float> values) {
  BarMatch best;
  for (std::size_t i = 1; i + 1 < values.size(); ++i) {
    if (values[i] <= values[i - 1] || values[i] < values[i + 1]) continue;
    const float tilt = (values[i + 1] - values[i - 1]) / 2;
    const float offset = tilt / (2 * values[i] - values[i - 1] - values[i + 1]);
    const float height = values[i] + tilt * offset / 2;
    best.runner_up = std::max(best.runner_up, std::min(height, best.correlation));
    if (height > best.correlation) best = {static_cast<float>(i) + offset, 1, height, best.runner_up};
  }
  return best;
}

}  // namespace

BarProfile BarProfile::of_greys(std::span<const float> greys, float start, float step) {
  std::vector<float> slopes(greys.size());
  for (std::size_t i = 1; i + 1 < greys.size(); ++i)
    slopes[i] = std::min(greys[i - 1], greys[i + 1]) >= 0 ? greys[i + 1] - greys[i - 1] : 0;
  const std::vector<float> energy = running_energy(slopes);
  for (int i = 0; i < count_of(slopes); ++i) {
    const int from = std::max(i - kContrastRadius, 0);
    const int to = std::min(i + kContrastRadius + 1, count_of(slopes));
    slopes[i] /= std::sqrt(std::max(energy[to] - energy[from], 0.F) / static_cast<float>(to - from) +
                           square(kNoiseSlope));
  }
  return {start, step, std::move(slopes)};
}

BarProfile BarProfile::across(const Corners& outline, Image& frame) {
  constexpr int kLines = 3;
  const float reach = 0.53F * length_of(outline);
  const float step = std::max(2 * reach / kMostSamples, kFinestStep);
  GreyProfile greys;
  if (std::min(frame.width(), frame.height()) < 2 ||
      !Sampler(frame, false)
           .sample(
               {axes_of(outline), {-reach, reach}, 0, step, kLines, std::min(height_of(outline) / 8, 4.F)},
               greys))
    return {};
  return of_greys({greys.data(), static_cast<std::size_t>(greys.size())}, greys.start, greys.step);
}

BarProfile BarProfile::reversed() const {
  BarProfile other = {
      -start - step * static_cast<float>(count_of(slopes) - 1), step, {slopes.rbegin(), slopes.rend()}};
  for (float& slope : other.slopes) slope = -slope;
  return other;
}

int BarProfile::edges() const {
  constexpr float kEdge = 0.6F;
  int count = 0;
  float last = 0;
  for (const float slope : slopes) {
    if (std::abs(slope) < kEdge || slope * last > 0) continue;
    last = slope;
    ++count;
  }
  return count;
}

BarMatch match_bars(const BarProfile& known, const BarProfile& seen, Interval shifts, Interval scales) {
  if (known.slopes.empty() || seen.slopes.empty()) return {};
  const float known_length = known.step * static_cast<float>(known.slopes.size());
  const float shorter = std::min(known_length / seen.step, static_cast<float>(seen.slopes.size()));
  const int steps =
      std::min(2 * nearest(scales.size() * shorter / (4 * kDriftBetweenScales)), kMostScales - 1);
  const WholeSlopes whole_seen(seen.slopes);
  BarMatch best;
  for (int index = 0; index <= steps; ++index) {
    const float scale = scales.at(steps > 0 ? static_cast<float>(index) / static_cast<float>(steps) : 0.5F);
    const Stretched stretched(known, scale, seen.step);
    const auto in_samples = [&](float shift) {
      return nearest(std::clamp((shift - seen.start) / seen.step,
                                static_cast<float>(-stretched.first - count_of(stretched.slopes)),
                                static_cast<float>(count_of(seen.slopes) - stretched.first)));
    };
    const int lowest = in_samples(shifts.from) - 1;
    BarMatch match =
        peak_of(correlations(stretched, whole_seen, seen.step, lowest, in_samples(shifts.to) + 1));
    match.shift = seen.start + seen.step * (match.shift + static_cast<float>(lowest));
    match.scale = scale;
    if (match.correlation > best.correlation) best = match;
  }
  return best;
}

}  // namespace beltscan
