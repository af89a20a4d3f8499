#include "core/recover/normal_equations.h"

#include "core/numbers.h"

namespace beltscan {

NormalEquations::NormalEquations(std::span<const int> firsts, double damping)
    : firsts_(firsts), rows_(firsts.size()), right_(firsts.size()) {
  int size = 0;
  for (int row = 0; row < count_of(firsts); ++row) {
    rows_[row] = size - firsts[row];
    size += row + 1 - firsts[row];
  }
  cells_.resize(size);
  for (int row = 0; row < count_of(firsts); ++row) at(row, row) = damping;
}

// By L D Lᵀ, which leaves the zeros before each row's first cell as they are.
std::vector<double> NormalEquations::solve() && {
  constexpr double kLeastPivot = 1e-6;
  const int size = count_of(firsts_);
  std::vector<double> inverses(size);
  for (int row = 0; row < size; ++row) {
    const int first = firsts_[row];
    for (int column = first + 1; column < row; ++column) {
      double sum = 0;
      for (int inner = std::max(first, firsts_[column]); inner < column; ++inner)
        sum += at(row, inner) * at(column, inner);
      at(row, column) -= sum;
    }
    double pivot = at(row, row);
    for (int column = first; column < row; ++column) {
      const double factor = at(row, column) * inverses[column];
      pivot -= factor * at(row, column);
      right_[row] -= factor * right_[column];
      at(row, column) = factor;
    }
    inverses[row] = 1 / std::max(pivot, kLeastPivot);
  }
  for (int row = 0; row < size; ++row) right_[row] *= inverses[row];
  for (int row = size - 1; row > 0; --row) {
    for (int column = firsts_[row]; column < row; ++column) right_[column] -= at(row, column) * right_[row];
  }
  return std::move(right_);
}

}  // namespace beltscan
