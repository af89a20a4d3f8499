#pragma once

#include "core/geometry.h"

namespace beltscan {

// An area whose gradients agree on one direction. It is only a hint, and a symbol may reach past it.
struct Region {
  Axes axes;
  Interval span;        // along the axis
  Interval bar_extent;  // along the bars
  Interval core;        // the unbroken part of `span` through the origin
  int level = 0;        // how many times the frame was halved in the picture where it was found
  int tiles = 0;
  float coherence = 0;  // from 0 to 1
  int group = -1;       // its group of tiles in that level

  [[nodiscard]] Corners box() const { return axes.box(span, bar_extent); }
};

}  // namespace beltscan
