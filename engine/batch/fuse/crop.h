#pragma once

#include <vector>

#include "core/geometry.h"
#include "core/image.h"

namespace beltscan {

// A frame's pixels around a symbol that it did not read, kept for fusing.
class Crop {
 public:
  // What a crop takes in besides the outline: the rest of the symbol may lie along it.
  static Corners surroundings_of(const Corners& outline);

  Crop(Image& frame, const Corners& seen);

  // Places are in its frame. Both are for one that it `holds`.
  [[nodiscard]] bool holds(Point place) const;
  [[nodiscard]] float at(Point place) const;

 private:
  // Each row has only the pixels that the surroundings reach.
  struct Row {
    int left;
    int right;  // past the last
    std::size_t first;
  };

  [[nodiscard]] float pixel(int x, const Row& row) const { return pixels_[row.first + (x - row.left)]; }

  int top_ = 0;
  std::vector<Row> rows_;
  std::vector<std::uint8_t> pixels_;
};

}  // namespace beltscan
