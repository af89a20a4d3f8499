#include "core/scan/outline.h"

#include <array>

#include "core/quad.h"

namespace beltscan {
namespace {

constexpr int kWindowSamples = 44;
constexpr float kWindowModules = 22;
constexpr float kStrideModules = 2;  // less than the gap between stacked symbols
// The bars have ended where a line no longer correlates with those before it, or has lost most contrast.
constexpr float kMinCorrelation = 0.6F;
constexpr float kMinGain = 0.45F;
constexpr int kEndRefinements = 3;
constexpr int kMaxStrides = 400;

// One sample more on each side, for shifts.
using Window = std::array<float, kWindowSamples + 2 + kVectorSlack>;

// Walks along a group of bars in one direction, keeping on them where they lean or bend.
class BarWalker {
 public:
  BarWalker(const Sampler& sampler, const Axes& axes, Interval window)
      : sampler_(&sampler), axes_(axes), window_(window), step_(window.size() / kWindowSamples) {
    reference_ = sample(0);
  }

  // Moves to `offset` if the bars reach it.
  bool advance(float offset, bool adapt) {
    const float expected = shift_ + lean_ * (offset - offset_);
    if (!sampler_->in_frame(axes_.at(window_.middle() + expected, offset))) return false;
    const Window line = sample(offset, expected);
    std::array<Quad, 5> sums{};
    for (int i = 1; i <= kWindowSamples; i += 4) {
      const Quad known = quad_at(&reference_[i]);
      const Quad seen = quad_at(&line[i]);
      sums[0] += known * quad_at(&line[i - 1]);
      sums[1] += known * seen;
      sums[2] += known * quad_at(&line[i + 1]);
      sums[3] += seen * seen;
      sums[4] += known * known;
    }
    const auto [before, same, after, line_power, reference_power] =
        std::array{sum_of(sums[0]), sum_of(sums[1]), sum_of(sums[2]), sum_of(sums[3]), sum_of(sums[4])};
    const float best = std::max({before, same, after});
    if (best <= kMinGain * reference_power) return false;
    if (square(best) < square(kMinCorrelation) * line_power * reference_power) return false;

    const float curvature = std::max(2 * same - before - after, 0.2F * best);
    const float error = std::clamp((after - before) / (2 * curvature), -1.F, 1.F);
    if (adapt) {
      lean_ += 0.4F * error * step_ / (offset - offset_);
      const int side = error < 0 ? -1 : 1;
      for (int i = 1; i <= kWindowSamples; ++i) {
        const float aligned = line[i] + std::abs(error) * (line[i + side] - line[i]);
        reference_[i] += 0.25F * (aligned - reference_[i]);
      }
    }
    shift_ = adapt ? expected + error * step_ : expected;
    offset_ = offset;
    return true;
  }

  Point walk_to_end(float stride, float anchor) {
    for (int count = 0; count < kMaxStrides && advance(offset_ + stride, true);) ++count;
    for (int count = 0; count < kEndRefinements; ++count) {
      stride /= 2;
      advance(offset_ + stride, false);
    }
    return axes_.at(anchor + shift_, offset_ + stride / 2);
  }

 private:
  [[nodiscard]] Window sample(float offset, float shift = 0) const {
    Window line;
    sampler_->sample_line(axes_.at(window_.from + shift - step_ / 2, offset), axes_.along * step_,
                          kWindowSamples + 2, line.data());
    const float mean = total_of({&line[1], kWindowSamples}) / kWindowSamples;
    for (float& value : line) value -= mean;
    return line;
  }

  const Sampler* sampler_;
  Axes axes_;
  Interval window_;
  float step_;
  Window reference_{};
  float offset_ = 0;
  float shift_ = 0;
  float lean_ = 0;
};

}  // namespace

BarEnds follow_bars(const Sampler& sampler, const Axes& axes, Interval window, float anchor, float module) {
  BarWalker upward(sampler, axes, window);
  BarWalker downward = upward;
  const float stride = kStrideModules * module;
  return {upward.walk_to_end(-stride, anchor), downward.walk_to_end(stride, anchor)};
}

Corners trace_outline(const Sampler& sampler, const Axes& axes, Interval span, float module) {
  const float window = std::min(kWindowModules * module, span.size());
  const BarEnds start = follow_bars(sampler, axes, {span.from, span.from + window}, span.from, module);
  const BarEnds stop = follow_bars(sampler, axes, {span.to - window, span.to}, span.to, module);
  return {start.top, stop.top, stop.bottom, start.bottom};
}

}  // namespace beltscan
