#include "core/recover/flaws.h"

#include "core/quad.h"
#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr float kLeastGlare = 8;  // grey levels above the paper
constexpr float kGlareReach = 3;  // pitches beyond the stripes, which the glare may have ended

struct Shade {
  float mean = 0;
  float deviation = 0;
};

Shade shade_of(std::span<const float> values) {
  const auto count = static_cast<float>(std::max<std::size_t>(values.size(), 1));
  const float mean = total_of(values) / count;
  return {mean, std::sqrt(product_about(values, mean, values.data(), mean) / count)};
}

// For each window of a few bars, the share of the scanlines' variance that the profile does not account for.
std::vector<float> mismatches(const Patch& patch, const GreyProfile& profile, int first, int last,
                              int window) {
  std::vector<float> shares;
  for (int from = first; from + window / 2 < last; from += window) {
    const int to = std::min(from + window, last);
    const Interval bar_rows = patch.bar_rows_at(static_cast<float>(from + to) / 2);
    const Shade own = shade_of(profile.samples().subspan(from, to - from));
    float sum = 0;
    const int top = std::clamp(nearest(bar_rows.from + 0.5F), 0, patch.rows() - 1);
    const int bottom = std::clamp(nearest(bar_rows.to - 0.5F), top, patch.rows() - 1);
    for (int row = top; row <= bottom; ++row) {
      const std::span<const float> values = patch.row(row).subspan(from, to - from);
      const Shade scanline = shade_of(values);
      const float product = product_about(values, scanline.mean, profile.data() + from, own.mean);
      sum += 1 - product / static_cast<float>(to - from) / (own.deviation * scanline.deviation + 1e-3F);
    }
    shares.push_back(sum / static_cast<float>(bottom - top + 1));
  }
  return shares;
}

// `samples` are the profile's, from column `first` on.
float ink_beside(const Patch& patch, std::span<const float> samples, int first, float lightest) {
  constexpr int kRowsBeside = 4;
  const Shade own = shade_of(samples);
  float most = 0;
  std::vector<int> edge_rows(samples.size());
  std::vector<float> line(samples.size());
  for (const int direction : {-1, 1}) {
    for (int i = 0; i < count_of(samples); ++i) {
      const Interval bar_rows = patch.bar_rows_at(static_cast<float>(first + i));
      edge_rows[i] = nearest(direction < 0 ? bar_rows.from + 0.5F : bar_rows.to - 0.5F);
    }
    const auto [highest, lowest] = std::ranges::minmax(edge_rows);
    float least = 2;
    Shade beside;
    for (int distance = 1; distance <= kRowsBeside; ++distance) {
      const bool is_inside =
          highest + direction * distance >= 0 && lowest + direction * distance < patch.rows();
      for (int i = 0; i < count_of(samples); ++i)
        line[i] = patch.row(std::clamp(edge_rows[i] + direction * distance, 0, patch.rows() - 1))[first + i];
      beside = shade_of(line);
      if (!is_inside && distance > 2) break;
      least = std::min(least, is_inside ? (lightest - beside.mean) / std::max(lightest - own.mean, 1.F) : 0);
    }
    if (beside.deviation > 0.6F * own.deviation) most = std::max(most, least);
  }
  return most;
}

}  // namespace

Flaws measure_flaws(const Patch& patch, const GreyProfile& profile, const Stripes& stripes) {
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

  flaws.ink_beside = ink_beside(patch, samples, first, shade_of(envelope.high).mean);

  // One end may lie in the glare, and blur keeps the spaces darker than the paper.
  std::vector<float> highs = envelope.high;
  const float paper = std::max(quantile(highs, 0.3F),
                               std::min(value_at(profile.samples(), stripes.extent.from - stripes.pitch),
                                        value_at(profile.samples(), stripes.extent.to + stripes.pitch)));
  const float glaring =
      paper + std::clamp((255 - paper) / 2, kLeastGlare, std::max(0.2F * stripes.contrast, kLeastGlare));
  const int reach = nearest(kGlareReach * stripes.pitch);
  constexpr int kAtOnce = 32;  // columns, over which the ends of the bars hardly move
  const int end = std::min(last + reach, profile.size());
  int area = 1;
  int glare = 0;
  int stray = 0;
  for (int left = std::max(first - reach, 0); left < end; left += kAtOnce) {
    const int right = std::min(left + kAtOnce, end);
    const Interval bar_rows = patch.bar_rows_at(static_cast<float>(left + right) / 2);
    for (int row = nearest(bar_rows.at(0.1F)); row < nearest(bar_rows.at(0.9F));
         ++row, area += right - left) {
      const float* values = patch.row(std::max(row, 0)).data();
      for (int column = left; column < right; ++column) {
        glare += values[column] > glaring ? 1 : 0;
        stray += std::abs(values[column] - profile.data()[column]) > 0.5F * stripes.contrast ? 1 : 0;
      }
    }
  }
  flaws.glare = static_cast<float>(glare) / static_cast<float>(area);
  flaws.stray = static_cast<float>(stray) / static_cast<float>(area);
  return flaws;
}

float blankest_scanline(const Patch& patch, Interval extent) {
  const int first = std::clamp(nearest(extent.from), 0, patch.columns() - 1);
  const int last = std::clamp(nearest(extent.to), first + 1, patch.columns());
  const Interval bar_rows = patch.bar_rows_at(extent.middle());
  const auto row_at = [&](float share) {
    return std::clamp(nearest(bar_rows.at(share)), 0, patch.rows() - 1);
  };
  Interval contrasts = {255, 1};
  for (int row = row_at(0.25F); row <= row_at(0.75F); ++row) {
    const float contrast = shade_of(patch.row(row).subspan(first, last - first)).deviation;
    contrasts = contrasts.joined({contrast, contrast});
  }
  return contrasts.from / contrasts.to;
}

}  // namespace beltscan
