#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "core/geometry.h"
#include "core/quad.h"

namespace beltscan {

// The point spread function and the bar growth, which together turn a symbol's pattern into its grey profile.
// Sizes are in modules.
struct PointSpread {
  float defocus = 0.5F;  // a Gaussian's standard deviation
  float smear = 0.5F;    // the length of an even smear, as by motion
  float bar_growth = 0;  // added to each bar

  [[nodiscard]] float blur() const { return std::sqrt(square(defocus) + square(smear) / 12); }
};

// The darkness at `distance` modules inside an edge, for four point spread functions at once.
Quad blurred_edge(Quad distance, Quad defocus, Quad smear);

// Draws bars as they look through a point spread function. 0 is paper and 1 is ink.
class BarPainter {
 public:
  explicit BarPainter(const PointSpread& psf);

  // Adds `weight` times the bar to `darkness`, whose sample i lies at `first + i * step` modules.
  void paint(Interval bar, float weight, float first, float step, std::span<float> darkness) const;

 private:
  friend class PatternPainter;

  static constexpr int kSteps = 64;

  [[nodiscard]] float edge(float distance) const;

  float ink_;
  float reach_;  // modules beyond which a bar has no effect
  float steps_per_module_;
  std::array<float, kSteps + 4> edge_{};
};

// Draws many patterns on the same samples. Their edges can lie in only a few places, so each edge is drawn
// once.
class PatternPainter {
 public:
  // Sample i lies at `first + i * step` modules from a pattern's start. `wide` is a multiple of a half.
  PatternPainter(const BarPainter& painter, float wide, float first, float step, int samples);

  void paint(std::string_view pattern, bool begins_with_bar, std::span<float> darkness);

 private:
  // The picture of a bar that begins at `place` and never ends. With `ends_bar`, that of the paper after a
  // bar.
  const float* edge_at(float place, bool ends_bar);

  const BarPainter* painter_;
  float wide_;
  float first_;
  float step_;
  int samples_;
  // Both are by half modules, and then by kind.
  std::vector<bool> is_drawn_;
  std::vector<float> edges_;
};

inline float width_of(char element, float wide) {
  if (element == 'w') return wide;
  return element == 'n' ? 1 : static_cast<float>(element - '0');
}

float width_of(std::string_view pattern, float wide);

}  // namespace beltscan
