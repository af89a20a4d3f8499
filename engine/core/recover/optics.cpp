#include "core/recover/optics.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

// The integral of a blurred step. The blur is a quadratic B-spline of unit deviation: as good as a Gaussian,
// and plain arithmetic, which gives the same bits on every machine.
double ramp(double x) {
  const auto power = [](double value) { return value > 0 ? value * value * value * value : 0; };
  return (power(x + 3) - 3 * power(x + 1) + 3 * power(x - 1) - power(x - 3)) / 192;
}

}  // namespace

BarPainter::BarPainter(const Optics& optics)
    : ink_(optics.ink),
      reach_(3 * optics.defocus + optics.smear / 2),
      steps_per_module_(kSteps / 2.F / reach_) {
  const double half = std::max(optics.smear, 0.02F) / 2 / optics.defocus;
  for (int i = 0; i < count_of(edge_); ++i) {
    const double distance = (2.0 * i / kSteps - 1) * reach_ / optics.defocus;
    edge_[i] = static_cast<float>((ramp(distance + half) - ramp(distance - half)) / (2 * half));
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

float BarPainter::paint(std::string_view pattern, bool begins_with_bar, float wide, float at, float first,
                        float step, std::span<float> darkness) const {
  bool is_bar = begins_with_bar;
  for (const char element : pattern) {
    const float end = at + width_of(element, wide);
    if (is_bar) paint({at, end}, 1, first, step, darkness);
    is_bar = !is_bar;
    at = end;
  }
  return at;
}

const float* PatternPainter::edge_at(float place, bool ends_bar) {
  const std::size_t index = 2 * nearest(2 * place) + (ends_bar ? 1 : 0);
  if (edges_.size() <= index) edges_.resize(index + 1);
  std::vector<float>& edge = edges_[index];
  if (edge.empty()) {
    const float inked = place + (ends_bar ? painter_->ink_ : -painter_->ink_) / 2;
    edge.resize(samples_);
    for (int i = 0; i < samples_; ++i)
      edge[i] = painter_->edge(first_ + static_cast<float>(i) * step_ - inked);
  }
  return edge.data();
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
