#include "core/locate/density.h"

namespace beltscan {

void Density::measure(const TileSet& print) {
  const int columns = columns_ = print.columns() / kSquare + 1;
  const int rows = print.rows() / kSquare + 1;
  const auto sums_of = [&](int row) { return &sums_[static_cast<std::size_t>(row) * (columns + 1)]; };
  sums_.assign(static_cast<std::size_t>(columns + 1) * (rows + 1), 0);
  print.for_each_run([&](int row, int first, int count) {
    int* sums = sums_of(row / kSquare + 1) + 1;
    for (int square = first / kSquare; square * kSquare < first + count; ++square)
      sums[square] += std::min(first + count, (square + 1) * kSquare) - std::max(first, square * kSquare);
  });
  for (int row = 1; row <= rows; ++row) {
    int* sums = sums_of(row);
    const int* above = sums_of(row - 1);
    for (int column = 1, before = 0; column <= columns; ++column) {
      before += sums[column];
      sums[column] = before + above[column];
    }
  }
  around_.resize(static_cast<std::size_t>(columns) * rows);
  int* next = around_.data();
  for (int row = 0; row < rows; ++row) {
    const int* top = sums_of(std::max(row - kReach, 0));
    const int* bottom = sums_of(std::min(row + kReach + 1, rows));
    for (int column = 0; column < columns; ++column) {
      const int left = std::max(column - kReach, 0);
      const int right = std::min(column + kReach + 1, columns);
      *next++ = bottom[right] - bottom[left] - top[right] + top[left];
    }
  }
}

}  // namespace beltscan
