#include "media/skim/block_image.h"

#include <limits>

#include "core/geometry.h"

namespace beltscan {
namespace {

// Pixels around an area: those that a bilinear sample touches, and those fetched with it, as a reader that
// has come this far will go further.
constexpr float kTouched = 1;
constexpr float kAhead = 12;
constexpr float kFar = std::numeric_limits<float>::max();

// The x that the sides of `area` take between two y.
Interval reach_between(const Corners& area, Interval ys) {
  Interval xs = {kFar, -kFar};
  for (std::size_t side = 0; side < area.size(); ++side) {
    Point upper = area[side];
    Point lower = area[(side + 1) % area.size()];
    if (upper.y > lower.y) std::swap(upper, lower);
    if (lower.y < ys.from || upper.y > ys.to) continue;
    const auto x_at = [&](float y) {
      return upper.x + (lower.x - upper.x) * (y - upper.y) / (lower.y - upper.y);
    };
    const float first = upper.y < ys.from ? x_at(ys.from) : upper.x;
    const float last = lower.y > ys.to ? x_at(ys.to) : lower.x;
    xs = xs.joined({std::min(first, last), std::max(first, last)});
  }
  return xs;
}

int block_of(float coordinate, int blocks) {
  return static_cast<int>(
      std::clamp(coordinate / BlockImage::kBlockSize, 0.F, static_cast<float>(blocks - 1)));
}

}  // namespace

void BlockImage::start_frame(const GreyView& frame) {
  view_ = frame;
  columns_ = (frame.width - 1) / kBlockSize + 1;
  rows_ = (frame.height - 1) / kBlockSize + 1;
  asked_.assign(static_cast<std::size_t>(columns_) * rows_, 0);
  waiting_.clear();
}

// Calls `visit(row, first, last)` while it returns true. What lies outside the frame counts as its border.
template <typename Visit>
bool BlockImage::for_each_run(const Corners& area, float margin, const Visit& visit) const {
  const auto [top, bottom] = std::minmax({area[0].y, area[1].y, area[2].y, area[3].y});
  const int last_row = block_of(bottom + margin, rows_);
  for (int row = block_of(top - margin, rows_); row <= last_row; ++row) {
    const auto y = static_cast<float>(row * kBlockSize);
    const Interval xs = reach_between(
        area, {row == 0 ? -kFar : y - margin, row == rows_ - 1 ? kFar : y + kBlockSize + margin});
    if (xs.from <= xs.to &&
        !visit(row, block_of(xs.from - margin, columns_), block_of(xs.to + margin, columns_)))
      return false;
  }
  return true;
}

void BlockImage::request(const Corners& area, float margin) {
  for_each_run(area, margin, [&](int row, int first, int last) {
    for (int column = first; column <= last; ++column) request({column, row});
    return true;
  });
}

const GreyView& BlockImage::fetch() {
  if (!waiting_.empty()) make_blocks(waiting_);
  waiting_.clear();
  return view_;
}

const GreyView& BlockImage::pixels(const Corners& area) {
  const auto is_there = [&](int row, int first, int last) {
    const std::uint8_t* asked = &asked_[static_cast<std::size_t>(row) * columns_];
    return std::find(asked + first, asked + last + 1, 0) == asked + last + 1;
  };
  // Most areas are short lines well inside what is there, and their bounding box settles it.
  const auto [left, right] = std::minmax({area[0].x, area[1].x, area[2].x, area[3].x});
  const auto [top, bottom] = std::minmax({area[0].y, area[1].y, area[2].y, area[3].y});
  int row = block_of(top - kTouched, rows_);
  const int last_row = block_of(bottom + kTouched, rows_);
  while (row <= last_row &&
         is_there(row, block_of(left - kTouched, columns_), block_of(right + kTouched, columns_)))
    ++row;
  if (row <= last_row && !for_each_run(area, kTouched, is_there)) request(area, kAhead);
  return fetch();
}

}  // namespace beltscan
