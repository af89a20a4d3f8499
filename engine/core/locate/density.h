#pragma once

#include <numeric>

#include "core/locate/tile_set.h"

namespace beltscan {

// Measures how much print there is around each tile.
class Density {
 public:
  void measure(const TileSet& print) {
    columns_ = print.columns() / kSquare + 1;
    rows_ = print.rows() / kSquare + 1;
    sums_.assign(static_cast<std::size_t>(columns_ + 1) * (rows_ + 1), 0);
    for (int row = 1; row <= rows_; ++row) {
      print.count_in_columns((row - 1) * kSquare, kSquare, counts_);
      counts_.resize(static_cast<std::size_t>(columns_) * kSquare);
      int in_row = 0;
      for (int column = 1; column <= columns_; ++column) {
        const std::uint8_t* counts = &counts_[static_cast<std::size_t>(column - 1) * kSquare];
        in_row = std::accumulate(counts, counts + kSquare, in_row);
        sum(column, row) = sum(column, row - 1) + in_row;
      }
    }
    around_.resize(static_cast<std::size_t>(columns_) * rows_);
    for (int row = 0; row < rows_; ++row) {
      const int top = std::max(row - kReach, 0);
      const int bottom = std::min(row + kReach + 1, rows_);
      for (int column = 0; column < columns_; ++column) {
        const int left = std::max(column - kReach, 0);
        const int right = std::min(column + kReach + 1, columns_);
        around_[row * columns_ + column] =
            sum(right, bottom) - sum(left, bottom) - sum(right, top) + sum(left, top);
      }
    }
  }

  // The number of tiles with print within about 540 pixels.
  [[nodiscard]] int around(int column, int row) const {
    return around_[row / kSquare * columns_ + column / kSquare];
  }

  // Whether the print around a tile amounts to no more than a few low symbols with their text.
  [[nodiscard]] bool is_sparse(int column, int row) const { return around(column, row) < kSparse; }

 private:
  static constexpr int kSquare = 4;    // tiles
  static constexpr int kReach = 8;     // squares
  static constexpr int kSparse = 400;  // tiles; a shipping label has twice as many

  int& sum(int column, int row) { return sums_[static_cast<std::size_t>(row) * (columns_ + 1) + column]; }

  int columns_ = 0;
  int rows_ = 0;
  std::vector<std::uint8_t> counts_;  // for each column of tiles in one row of squares
  std::vector<int> sums_;             // each is the sum over the squares above and to the left
  std::vector<int> around_;           // for each square
};

}  // namespace beltscan
