#pragma once

#include <vector>

#include "core/geometry.h"
#include "core/image.h"

namespace beltscan {

// The pattern of a symbol's edges along a scanline, by which it is known again in another frame. The slopes
// are scaled to the local contrast, so that shade and glare change them little.
struct BarProfile {
  float start = 0;  // the position of the first slope, in pixels
  float step = 1;
  std::vector<float> slopes;

  // Makes a profile from grey levels at `start`, `start + step` and so on. A negative level stands for a
  // place that is not seen.
  static BarProfile of_greys(std::span<const float> greys, float start, float step);
  // Takes a profile along the middle of an outline, with position 0 at its centre.
  static BarProfile across(const Corners& outline, Image& frame);

  // The profile as it is seen from the other end.
  [[nodiscard]] BarProfile reversed() const;
  [[nodiscard]] int edges() const;
};

// Says that position `p` of one profile is position `shift + scale * p` of another.
struct BarMatch {
  float shift = 0;
  float scale = 1;
  float correlation = 0;  // 0 where the two overlap too little to be compared
  float runner_up = 0;    // the best correlation at a clearly different shift
};

// The best match among these shifts and scales.
BarMatch match_bars(const BarProfile& known, const BarProfile& seen, Interval shifts, Interval scales);

}  // namespace beltscan
