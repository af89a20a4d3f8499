#pragma once

#include "batch/track/kalman.h"

namespace beltscan {

// How far a symbol has moved between two outlines. Either may show only a part of it, so this is not one
// step but a box of steps: those that put the smaller outline inside the larger.
struct Displacement {
  Axes axes;     // the origin is the middle of the box
  Point leeway;  // half of the box's size along the axes
  float noise;   // the standard deviation of an outline's place, in pixels

  static Displacement between(const Corners& known, const Corners& seen);
  // The part of the box between these positions along it.
  [[nodiscard]] Displacement within(Interval part) const {
    return {{axes.at(part.middle(), 0), axes.along, axes.down}, {part.size() / 2, leeway.y}, noise};
  }

  // Turns it into a measurement for a filter that expects `expected`. If the expected step lies inside the
  // box, it is taken as confirmed.
  [[nodiscard]] Estimate measured(const Estimate& expected) const;
};

// Whether the smaller outline is too short to have a direction, as is a sliver at the frame's edge.
bool is_sliver(const Corners& a, const Corners& b);

// The angle in radians by which the bars of `from` must turn clockwise to lie like those of `to`.
float turn_between(const Corners& from, const Corners& to);

// The outline, scaled and turned about its centre.
Corners reshaped(const Corners& outline, float scale, float turn);

}  // namespace beltscan
