#include "batch/track/displacement.h"

namespace beltscan {
namespace {

constexpr float kLeastNoise = 2;  // pixels
constexpr float kNoiseOfLength = 0.015F;

float area_of(const Corners& outline) {
  return length_of(outline) * height_of(outline);
}

Point size_of(const Corners& outline) {
  return {length_of(outline), height_of(outline)};
}

}  // namespace

bool is_sliver(const Corners& a, const Corners& b) {
  constexpr float kSameDirection = 0.85F;  // a cosine
  const auto& [small, large] = area_of(a) < area_of(b) ? std::pair(a, b) : std::pair(b, a);
  return std::abs(dot(axes_of(a).down, axes_of(b).down)) < kSameDirection &&
         std::max(length_of(small), height_of(small)) < std::min(1.6F * height_of(large), length_of(large));
}

Displacement Displacement::between(const Corners& known, const Corners& seen) {
  const bool is_known_larger = area_of(known) > area_of(seen);
  Axes axes = axes_of(seen);
  Point excess = size_of(known) - size_of(seen);
  if (is_sliver(known, seen)) {
    const Corners& large = is_known_larger ? known : seen;
    axes = axes_of(large);
    excess = size_of(large);
  }
  axes.origin = centre_of(seen) - centre_of(known);
  return {axes,
          {std::abs(excess.x) / 2, std::abs(excess.y) / 2},
          kLeastNoise + kNoiseOfLength * std::max(length_of(known), length_of(seen))};
}

Estimate Displacement::measured(const Estimate& expected) const {
  // Where the filter knows less than the box does, the box's middle is the better guess.
  const auto within = [&](float place, float reach) {
    const float spread = expected.covariance.xx + expected.covariance.yy;
    return std::clamp(place, -reach, reach) * square(reach) / (square(reach) + spread / 4 + 1);
  };
  constexpr float kEvenSpread = 1.F / 3;  // the variance of an even choice between -1 and 1
  return {
      axes.at(within(axes.position_of(expected.mean), leeway.x),
              within(axes.offset_of(expected.mean), leeway.y)),
      Covariance::round(noise) +
          (Covariance::along(axes.along * leeway.x) + Covariance::along(axes.down * leeway.y)) * kEvenSpread};
}

float turn_between(const Corners& from, const Corners& to) {
  const Point before = axes_of(from).down;
  const Point after = axes_of(to).down;
  return static_cast<float>(std::atan2(double{cross(before, after)}, double{dot(before, after)}));
}

Corners reshaped(const Corners& outline, float scale, float turn) {
  const Point centre = centre_of(outline);
  const auto cosine = static_cast<float>(std::cos(double{turn}));
  const auto sine = static_cast<float>(std::sin(double{turn}));
  Corners result;
  std::ranges::transform(outline, result.begin(), [&](Point corner) {
    return centre + ((corner - centre) * cosine + turned(corner - centre) * sine) * scale;
  });
  return result;
}

}  // namespace beltscan
