// The Hungarian method in its sparse form: each row is added along a shortest augmenting path.

#include "batch/track/assignment.h"

#include <algorithm>
#include <limits>
#include <queue>
#include <utility>

namespace beltscan {
namespace {

constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();
constexpr double kUnreached = std::numeric_limits<double>::infinity();

class Assigner {
 public:
  // Each row gets a column of its own with no gain, which stands for leaving it alone.
  explicit Assigner(std::span<const Pairing> pairs)
      : given_(pairs.size()), pairs_(pairs.begin(), pairs.end()) {
    std::size_t rows = 0;
    std::size_t columns = 0;
    for (const Pairing& pair : pairs) {
      rows = std::max(rows, pair.row + 1);
      columns = std::max(columns, pair.column + 1);
    }
    for (std::size_t row = 0; row < rows; ++row) pairs_.push_back({row, columns + row, 0});
    pairs_of_row_.resize(rows);
    for (std::size_t index = 0; index < pairs_.size(); ++index)
      pairs_of_row_[pairs_[index].row].push_back(index);
    chosen_by_row_.assign(rows, kNone);
    columns_.resize(columns + rows);
  }

  std::vector<std::size_t> solve() {
    for (std::size_t row = 0; row < pairs_of_row_.size(); ++row) add(row);
    std::erase_if(chosen_by_row_, [&](std::size_t index) { return index >= given_; });
    std::ranges::sort(chosen_by_row_);
    return std::move(chosen_by_row_);
  }

 private:
  struct Column {
    double price = 0;
    std::size_t row = kNone;
    double distance = kUnreached;
    std::size_t reached_by = kNone;  // a pair
    bool is_settled = false;
  };
  using Queued = std::pair<double, std::size_t>;

  [[nodiscard]] double cost_of(std::size_t pair) const {
    return columns_[pairs_[pair].column].price - pairs_[pair].gain;
  }

  void reach_from(std::size_t row, double distance) {
    for (const std::size_t pair : pairs_of_row_[row]) {
      Column& column = columns_[pairs_[pair].column];
      if (column.is_settled || distance + cost_of(pair) >= column.distance) continue;
      if (column.reached_by == kNone) reached_.push_back(pairs_[pair].column);
      column.distance = distance + cost_of(pair);
      column.reached_by = pair;
      queue_.emplace(column.distance, pairs_[pair].column);
    }
  }

  std::size_t nearest_free_column(std::size_t row) {
    reach_from(row, 0);
    while (true) {
      const std::size_t index = queue_.top().second;
      queue_.pop();
      Column& column = columns_[index];
      if (column.is_settled) continue;
      if (column.row == kNone) return index;
      column.is_settled = true;
      reach_from(column.row, column.distance - cost_of(chosen_by_row_[column.row]));
    }
  }

  void add(std::size_t row) {
    const std::size_t free = nearest_free_column(row);
    for (std::size_t index = free; index != kNone;) {
      const std::size_t pair = columns_[index].reached_by;
      columns_[index].row = pairs_[pair].row;
      const std::size_t given_up = std::exchange(chosen_by_row_[pairs_[pair].row], pair);
      index = given_up != kNone ? pairs_[given_up].column : kNone;
    }
    const double farthest = columns_[free].distance;
    for (const std::size_t index : std::exchange(reached_, {})) {
      const Column& column = columns_[index];
      columns_[index] = {column.price + (column.is_settled ? farthest - column.distance : 0), column.row};
    }
    queue_ = {};
  }

  std::size_t given_;
  std::vector<Pairing> pairs_;
  std::vector<std::vector<std::size_t>> pairs_of_row_;
  std::vector<std::size_t> chosen_by_row_;
  std::vector<Column> columns_;
  std::vector<std::size_t> reached_;
  std::priority_queue<Queued, std::vector<Queued>, std::greater<>> queue_;
};

}  // namespace

std::vector<std::size_t> assign(std::span<const Pairing> pairs) {
  return Assigner(pairs).solve();
}

}  // namespace beltscan
