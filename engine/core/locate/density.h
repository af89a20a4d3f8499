#pragma once

#include "core/locate/tile_set.h"

namespace beltscan {

// How much print there is around each tile.
class Density {
 public:
  void measure(const TileSet& print);

  // The tiles with print within about 540 pixels.
  [[nodiscard]] int around(unsigned column, unsigned row) const {
    return around_[std::size_t{row / kSquare} * columns_ + column / kSquare];
  }

  // No more than a few low symbols with their text.
  [[nodiscard]] bool is_sparse(int column, int row) const { return around(column, row) < kSparse; }

 private:
  static constexpr int kSquare = 4;    // tiles
  static constexpr int kReach = 8;     // squares
  static constexpr int kSparse = 400;  // tiles; a shipping label has twice as many

  int columns_ = 0;
  std::vector<int> sums_;  // of the squares above and to the left
  std::vector<int> around_;
};

}  // namespace beltscan
