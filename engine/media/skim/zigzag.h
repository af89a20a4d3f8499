#pragma once

#include <array>

namespace beltscan {

// For each coefficient in JPEG's order, 8 times its vertical frequency plus its horizontal one.
inline constexpr std::array<int, 64> kZigzag = [] {
  std::array<int, 64> places{};
  int next = 0;
  for (int diagonal = 0; diagonal < 15; ++diagonal) {
    for (int step = 0; step <= diagonal; ++step) {
      const int row = diagonal % 2 == 1 ? step : diagonal - step;
      if (row < 8 && diagonal - row < 8) places[next++] = 8 * row + diagonal - row;
    }
  }
  return places;
}();

}  // namespace beltscan
