#include "core/recover/flaws.h"

#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr float kLeastGlare = 8;  // grey levels above the paper
constexpr float kGlareReach = 3;  // pitches beyond the stripes, which the glare may have ended

struct Shade {
  float mean = 0;
  float deviation = 0;
};

// Along the stripes; `value_at(column)` gives each sample.
template <typename Values>
Shade shade_of(int first, int last, const Values& value_at) {
  double sum = 0;
  double squares = 0;
  for (int column = first; column < last; ++column) {
    const float value = value_at(column);
    sum += value;
    squares += square(value);
  }
  const double count = std::max(last - first, 1);
  return {static_cast<float>(sum / count),
          static_cast<float>(std::sqrt(std::max(squares / count - sum * sum / count / count, 0.0)))};
}

// For each stretch of a few bars, the share of the strips' variance that the profile does not account for.
std::vector<float> mismatches(const Patch& patch, const GreyProfile& profile, int first, int last,
                              int stretch) {
  std::vector<float> shares;
  for (int from = first; from + stretch / 2 < last; from += stretch) {
    const int to = std::min(from + stretch, last);
    const Interval band = patch.band_at(static_cast<float>(from + to) / 2);
    const Shade own = shade_of(from, to, [&](int column) { return profile.data()[column]; });
    float sum = 0;
    const int top = std::clamp(nearest(band.from + 0.5F), 0, patch.rows() - 1);
    const int bottom = std::clamp(nearest(band.to - 0.5F), top, patch.rows() - 1);
    for (int row = top; row <= bottom; ++row) {
      const float* values = patch.row(row).data();
      const Shade strip = shade_of(from, to, [&](int column) { return values[column]; });
      float product = 0;
      for (int column = from; column < to; ++column)
        product += (values[column] - strip.mean) * (profile.data()[column] - own.mean);
      sum += 1 - product / static_cast<float>(to - from) / (own.deviation * strip.deviation + 1e-3F);
    }
    shares.push_back(sum / static_cast<float>(bottom - top + 1));
  }
  return shares;
}

}  // namespace

Flaws measure_flaws(const Patch& patch, const GreyProfile& profile, const Stripes& stripes) {
  constexpr int kRowsBeside = 4;
  const int first = std::clamp(nearest(stripes.extent.from), 0, profile.size() - 1);
  const int last = std::clamp(nearest(stripes.extent.to), first + 1, profile.size());
  const std::span<const float> samples = profile.samples().subspan(first, last - first);
  const Envelope envelope(samples, nearest(6 * stripes.pitch));
  Flaws flaws;
  for (std::size_t i = 0; i < samples.size(); ++i)
    flaws.ink += (envelope.high[i] - samples[i]) / std::max(envelope.high[i] - envelope.low[i], 1.F) /
                 static_cast<float>(samples.size());

  std::vector<float> shares = mismatches(patch, profile, first, last, nearest(8 * stripes.pitch) + 2);
  if (!shares.empty()) flaws.unlike = median(shares);

  const Shade own = shade_of(first, last, [&](int column) { return profile.data()[column]; });
  const float lightest =
      shade_of(first, last, [&](int column) { return envelope.high[column - first]; }).mean;
  for (const int direction : {-1, 1}) {
    float least = 2;
    Shade beside;
    for (int distance = 1; distance <= kRowsBeside; ++distance) {
      bool is_inside = true;
      beside = shade_of(first, last, [&](int column) {
        const Interval band = patch.band_at(static_cast<float>(column));
        const int row = nearest(direction < 0 ? band.from + 0.5F : band.to - 0.5F) + direction * distance;
        is_inside = is_inside && row >= 0 && row < patch.rows();
        return patch.row(std::clamp(row, 0, patch.rows() - 1))[column];
      });
      if (!is_inside && distance > 2) break;
      least = std::min(least, is_inside ? (lightest - beside.mean) / std::max(lightest - own.mean, 1.F) : 0);
    }
    if (beside.deviation > 0.6F * own.deviation) flaws.ink_beside = std::max(flaws.ink_beside, least);
  }

  // One end may lie in the glare, and blur keeps the spaces darker than the paper.
  std::vector<float> highs = envelope.high;
  const float paper = std::max(quantile(highs, 0.3F),
                               std::min(value_at(profile.samples(), stripes.extent.from - stripes.pitch),
                                        value_at(profile.samples(), stripes.extent.to + stripes.pitch)));
  const float glaring =
      paper + std::clamp((255 - paper) / 2, kLeastGlare, std::max(0.2F * stripes.contrast, kLeastGlare));
  const int reach = nearest(kGlareReach * stripes.pitch);
  float area = 1;
  for (int column = std::max(first - reach, 0); column < std::min(last + reach, profile.size()); ++column) {
    const Interval band = patch.band_at(static_cast<float>(column));
    for (int row = nearest(band.at(0.1F)); row < nearest(band.at(0.9F)); ++row, ++area) {
      const float value = patch.row(std::max(row, 0))[column];
      if (value > glaring) ++flaws.glare;
      if (std::abs(value - profile.data()[column]) > 0.5F * stripes.contrast) ++flaws.stray;
    }
  }
  flaws.glare /= area;
  flaws.stray /= area;
  return flaws;
}

}  // namespace beltscan
