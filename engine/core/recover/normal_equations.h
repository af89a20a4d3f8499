#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace beltscan {

// The normal equations of a fit along a profile. Each unknown meets only its neighbours, except for a few
// last ones, so solving them takes time in proportion to their number.
class NormalEquations {
 public:
  // For each unknown, the first one that it meets.
  NormalEquations(std::span<const int> firsts, double damping);

  void add(int one, int other, double value) { at(std::max(one, other), std::min(one, other)) += value; }
  void add_right(int unknown, double value) { right_[unknown] += value; }

  std::vector<double> solve() &&;

 private:
  double& at(int row, int column) { return cells_[rows_[row] + column]; }

  std::span<const int> firsts_;
  std::vector<int> rows_;  // where column 0 of each would lie
  std::vector<double> cells_;
  std::vector<double> right_;
};

}  // namespace beltscan
