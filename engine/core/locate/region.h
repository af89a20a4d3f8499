#pragma once

#include "core/geometry.h"

namespace beltscan {

// An area whose gradients agree on one direction. It is a hint: a symbol may reach past it.
struct Region {
  Axes axes;
  Interval span;        // along the axis
  Interval bar_extent;  // along the bars
  Interval core;        // the unbroken part of `span` through the origin
  int level = 0;        // found in the frame halved this many times
  int tiles = 0;
  float coherence = 0;  // from 0 to 1
  int group = -1;       // of tiles, in its level

  [[nodiscard]] Corners box() const { return axes.box(span, bar_extent); }
};

}  // namespace beltscan
