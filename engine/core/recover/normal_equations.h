#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace beltscan {

// The normal equations of a fit along a profile. Each unknown is coupled only to its neighbours, except for
// the last few, so solving them takes time in proportion to their number.
class NormalEquations {
 public:
  // `firsts` gives, for each unknown, the first one that it is coupled to.
  NormalEquations(std::span<const int> firsts, double damping);

  void add(int one, int other, double value) { at(std::max(one, other), std::min(one, other)) += value; }
  void add_right(int unknown, double value) { right_[unknown] += value; }

  std::vector<double> solve() &&;

 private:
  double& at(int row, int column) { return cells_[rows_[row] + column]; }

  std::span<const int> firsts_;
  std::vector<int> rows_;  // where column 0 of each row would lie in `cells_`
  std::vector<double> cells_;
  std::vector<double> right_;
};

}  // namespace beltscan
