#include "core/recover/point_spread.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

// The integral of a blurred step. The blur is a quadratic B-spline of unit deviation: as good as a Gaussian,
// and plain arithmetic, which gives the same bits on every machine.
Quad ramp(Quad x) {
  const auto power = [](Quad value) {
    const Quad squared = at_least_zero(value) * at_least_zero(value);
    return squared * squared;
  };
  const Quad distance = at_least_zero(x) + at_least_zero(-x);
  return at_least_zero(x) + (power(3 - distance) - 3 * power(1 - distance)) * (1.F / 192);
}

}  // namespace

Quad blurred_edge(Quad distance, Quad defocus, Quad smear) {
  return (ramp((distance + smear / 2) / defocus) - ramp((distance - smear / 2) / defocus)) * defocus / smear;
}

BarPainter::BarPainter(const PointSpread& psf)
    : ink_(psf.bar_growth),
      reach_(3 * psf.defocus + psf.smear / 2),
      steps_per_module_(kSteps / 2.F / reach_) {
  for (int i = 0; i < count_of(edge_); i += 4) {
    const Quad distances = ((Quad{0, 1, 2, 3} + static_cast<float>(i)) * (2.F / kSteps) - 1) * reach_;
    store(blurred_edge(distances, Quad{} + psf.defocus, Quad{} + std::max(psf.smear, 0.02F)), &edge_[i]);
  }
}

float BarPainter::edge(float distance) const {
  const float place = std::clamp(distance * steps_per_module_ + kSteps / 2.F, 0.F, float{kSteps});
  const auto index = static_cast<int>(place);
  return edge_[index] + (edge_[index + 1] - edge_[index]) * (place - static_cast<float>(index));
}

void BarPainter::paint(Interval bar, float weight, float first, float step, std::span<float> darkness) const {
  const Interval inked = bar.widened(ink_ / 2);
  const int from = std::max(0, static_cast<int>((inked.from - reach_ - first) / step));
  const int to = std::min(count_of(darkness) - 1, static_cast<int>((inked.to + reach_ - first) / step));
  for (int i = from; i <= to; ++i) {
    const float place = first + static_cast<float>(i) * step;
    darkness[i] += weight * (edge(place - inked.from) - edge(place - inked.to));
  }
}

PatternPainter::PatternPainter(const BarPainter& painter, float wide, float first, float step, int samples)
    : painter_(&painter), wide_(wide), first_(first), step_(step), samples_(samples) {
  // The samples reach at least to the end of a pattern, and a module has two places for two kinds of edge.
  is_drawn_.resize(4 * (nearest(first + static_cast<float>(samples) * step) + 1));
  edges_.resize(is_drawn_.size() * samples);
}

const float* PatternPainter::edge_at(float place, bool ends_bar) {
  const std::size_t index = 2 * nearest(2 * place) + (ends_bar ? 1 : 0);
  float* edge = &edges_[index * samples_];
  if (!is_drawn_[index]) {
    const float inked = place + (ends_bar ? painter_->ink_ : -painter_->ink_) / 2;
    for (int i = 0; i < samples_; ++i)
      edge[i] = painter_->edge(first_ + static_cast<float>(i) * step_ - inked);
    is_drawn_[index] = true;
  }
  return edge;
}

void PatternPainter::paint(std::string_view pattern, bool begins_with_bar, std::span<float> darkness) {
  bool is_bar = begins_with_bar;
  float at = 0;
  for (const char element : pattern) {
    const float end = at + width_of(element, wide_);
    if (is_bar) {
      const float* rising = edge_at(at, false);
      const float* falling = edge_at(end, true);
      for (int i = 0; i < samples_; ++i) darkness[i] += rising[i] - falling[i];
    }
    is_bar = !is_bar;
    at = end;
  }
}

float width_of(std::string_view pattern, float wide) {
  float width = 0;
  for (const char element : pattern) width += width_of(element, wide);
  return width;
}

}  // namespace beltscan
