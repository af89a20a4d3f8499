#pragma once

#include <bit>
#include <cstring>
#include <functional>
#include <vector>

#include "core/geometry.h"
#include "core/locate/kernels.h"

namespace beltscan {

// The number of tiles along one side of a picture. The last overlaps the one before it, so that no border
// goes unseen.
inline int tiles_in(int pixels) {
  return pixels < kTileSize ? 0 : (pixels + kTileSize - 3) / kTileSize;
}
inline int start_of_tile(int index, int pixels) {
  return std::min(index * kTileSize, pixels - kTileSize);
}

// Calls `visit(column, row)` for each square of a grid whose centre is in `box`.
template <typename Visit>
void for_each_square_in(const Corners& box, float side, int columns, int rows, const Visit& visit) {
  const auto first_from = [&](float place, int count) {
    return static_cast<int>(std::clamp(std::ceil(place / side - 0.5F), 0.F, static_cast<float>(count)));
  };
  const auto [top, bottom] = range_over(box, std::mem_fn(&Point::y));
  for (int row = first_from(top, rows); row < first_from(bottom, rows); ++row) {
    const float y = (static_cast<float>(row) + 0.5F) * side;
    const Interval xs = reach_between(box, {y, y});
    const int end = first_from(xs.to, columns);
    for (int column = first_from(xs.from, columns); column < end; ++column) visit(column, row);
  }
}

// A set of a picture's tiles.
class TileSet {
 public:
  void reset(int width, int height, bool all) {
    columns_ = tiles_in(width);
    rows_ = tiles_in(height);
    members_.assign(static_cast<std::size_t>(columns_) * rows_ + kSlack, all ? 1 : 0);
  }

  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] bool has(int column, int row) const {
    return members_[static_cast<std::size_t>(row) * columns_ + column] != 0;
  }
  void add(int column, int row) { this->row(row)[column] = 1; }
  void remove(int column, int row) { this->row(row)[column] = 0; }
  void set(const Corners& box, bool member) {
    for_each_square_in(box, kTileSize, columns_, rows_,
                       [&](int column, int row) { this->row(row)[column] = member ? 1 : 0; });
  }
  [[nodiscard]] bool is_inside(int column, int row) const {
    return column >= 0 && row >= 0 && column < columns_ && row < rows_;
  }
  // The number of members that are at most `reach` columns and rows from one tile.
  [[nodiscard]] int count_around(int column, int row, int reach) const {
    int count = 0;
    for (int y = std::max(row - reach, 0); y <= std::min(row + reach, rows_ - 1); ++y) {
      for (int x = std::max(column - reach, 0); x <= std::min(column + reach, columns_ - 1); ++x)
        count += has(x, y) ? 1 : 0;
    }
    return count;
  }
  // Counts the members of each column in up to `rows` rows from `first` on.
  void count_in_columns(int first, int rows, std::vector<std::uint8_t>& counts) const {
    counts.assign(columns_, 0);
    for (int row = first; row < std::min(first + rows, rows_); ++row) {
      const std::uint8_t* __restrict members = &members_[static_cast<std::size_t>(row) * columns_];
      std::uint8_t* __restrict sums = counts.data();
      for (int column = 0, end = columns_; column < end; ++column) sums[column] += members[column];
    }
  }
  std::uint8_t* row(int index) { return &members_[static_cast<std::size_t>(index) * columns_]; }

  // Calls `visit(row, first, count)` for each run of members.
  template <typename Visit>
  void for_each_run(const Visit& visit) const {
    for (int row = 0; row < rows_; ++row) {
      const std::uint8_t* members = &members_[static_cast<std::size_t>(row) * columns_];
      std::uint64_t before = 0;
      int first = 0;
      for (int start = 0; start <= columns_; start += 64) {
        const std::uint64_t bits = bits_of(members + start, std::min(64, columns_ - start));
        for (std::uint64_t changes = bits ^ (bits << 1 | before); changes != 0; changes &= changes - 1) {
          const int place = std::countr_zero(changes);
          if ((bits >> place & 1) != 0) {
            first = start + place;
          } else {
            visit(row, first, start + place - first);
          }
        }
        before = bits >> 63;
      }
    }
  }

 private:
  static constexpr std::size_t kSlack = 8;

  // The multiplication gathers the lowest bit of each of eight bytes.
  static std::uint64_t bits_of(const std::uint8_t* members, int count) {
    std::uint64_t bits = 0;
    for (int first = 0; first < count; first += 8) {
      std::uint64_t bytes = 0;
      std::memcpy(&bytes, members + first, sizeof bytes);
      bits |= bytes * 0x0102040810204080 >> 56 << first;
    }
    return count < 64 ? bits & ((std::uint64_t{1} << count) - 1) : bits;
  }

  int columns_ = 0;
  int rows_ = 0;
  std::vector<std::uint8_t> members_;
};

}  // namespace beltscan
