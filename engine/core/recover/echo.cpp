#include "core/recover/echo.h"

#include "core/quad.h"
#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr std::array<float, 2> kOtherShares = {0.2F, 0.4F};
constexpr float kUsualShare = 0.3F;    // of the light
constexpr float kFurthestEcho = 2.5F;  // pitches, which the echo's own edges may have halved
constexpr int kNearestEcho = 2;        // samples
constexpr float kMuchBetter = 0.6F;

struct Echo {
  float share;
  int delay;  // samples; negative if it lies before the symbol
};

// Removes an echo. Each sample holds a share of another that has been cleaned already.
void subtract(Echo echo, std::span<float> values) {
  const int count = count_of(values);
  const float gain = 1 / (1 - echo.share);
  if (echo.delay > 0) {
    for (int i = echo.delay; i < count; ++i)
      values[i] = (values[i] - echo.share * values[i - echo.delay]) * gain;
  } else {
    for (int i = count - 1 + echo.delay; i >= 0; --i)
      values[i] = (values[i] - echo.share * values[i - echo.delay]) * gain;
  }
}

// The sum of the squared distances from paper or from ink, whichever is nearer.
float greyness_of(std::span<const float> darkness) {
  Quad sums{};
  for (std::size_t i = 0; i + 4 <= darkness.size(); i += 4) {
    const Quad distances = least_of(quad_at(&darkness[i]), 1 - quad_at(&darkness[i]));
    sums += distances * distances;
  }
  return sum_of(sums);
}

std::vector<float> darkness_in(const GreyProfile& profile, const Stripes& stripes) {
  const Interval around = stripes.extent.widened(2 * stripes.pitch);
  const int first = std::clamp(nearest(around.from), 0, profile.size() - 1);
  const auto greys =
      profile.samples().subspan(first, std::min(nearest(around.size()), profile.size() - first));
  const Envelope envelope(greys, nearest(10 * stripes.pitch));
  std::vector<float> darkness(greys.size());
  for (std::size_t i = 0; i < greys.size(); ++i)
    darkness[i] = (envelope.high[i] - greys[i]) / std::max(envelope.high[i] - envelope.low[i], 1.F);
  return darkness;
}

}  // namespace

std::optional<Merged> without_echo(const Merged& merged, const Stripes& stripes) {
  const std::vector<float> darkness = darkness_in(merged.whole, stripes);
  std::vector<float> trial;
  Echo best{};
  float least = std::numeric_limits<float>::max();
  const auto try_out = [&](Echo echo) {
    trial = darkness;
    subtract(echo, trial);
    if (const float greyness = greyness_of(trial); greyness < least)
      std::tie(least, best) = std::pair(greyness, echo);
  };
  for (int delay = kNearestEcho; delay <= nearest(kFurthestEcho * stripes.pitch); ++delay) {
    try_out({kUsualShare, delay});
    try_out({kUsualShare, -delay});
  }
  const int delay = best.delay;
  for (const float share : kOtherShares) try_out({share, delay});
  if (delay == 0 || least >= kMuchBetter * greyness_of(darkness)) return std::nullopt;
  Merged clean = merged;
  clean.change_each([&](std::span<float> greys) { subtract(best, greys); });
  clean.echo = best.share;
  return clean;
}

}  // namespace beltscan
