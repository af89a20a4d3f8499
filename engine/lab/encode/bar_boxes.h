#pragma once

#include <vector>

#include "beltscan/encode.h"

namespace beltscan {

// The rectangle of one bar, in modules from the pattern's top left.
struct BarBox {
  int x;
  int y;
  int width;
  int height;
};

std::vector<BarBox> bar_boxes(const Pattern& pattern);

}  // namespace beltscan
