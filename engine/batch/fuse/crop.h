#pragma once

#include <vector>

#include "core/geometry.h"
#include "core/image.h"

namespace beltscan {

// A frame's pixels around a symbol that it did not read, kept for fusing.
class Crop {
 public:
  // The area that a crop takes in. It reaches beyond the outline, because the rest of the symbol may lie
  // there.
  static Corners surroundings_of(const Corners& outline);

  Crop(Image& frame, const Corners& seen);

  static constexpr float kUnseen = -1;

  // The grey at a place of its frame, or kUnseen.
  [[nodiscard]] float at(Point place) const {
    const Point from_centres = {place.x - 0.5F, place.y - 0.5F - static_cast<float>(top_)};
    const bool is_among_rows = from_centres.y >= 0 && from_centres.y < static_cast<float>(rows_.size()) - 1;
    if (!is_among_rows) return kUnseen;
    const int y = static_cast<int>(from_centres.y);
    const Row* row = &rows_[y];
    const bool is_held = from_centres.x >= static_cast<float>(std::max(row[0].left, row[1].left)) &&
                         from_centres.x < static_cast<float>(std::min(row[0].right, row[1].right) - 1);
    if (!is_held) return kUnseen;
    const int x = static_cast<int>(from_centres.x);
    const auto along = [&](const Row& one) {
      return pixel(x, one) + (pixel(x + 1, one) - pixel(x, one)) * (from_centres.x - static_cast<float>(x));
    };
    return along(row[0]) + (along(row[1]) - along(row[0])) * (from_centres.y - static_cast<float>(y));
  }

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
