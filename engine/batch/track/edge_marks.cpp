#include "batch/track/edge_marks.h"

namespace beltscan {
namespace {

// Grey levels of a thumbnail.
constexpr int kChanged = 5;
constexpr int kVideoWhite = 235;
constexpr float kLeastSlope = 2.2F;
constexpr int kCellSide = 3;  // each such square gives at most one mark

Point slope_at(const Thumbnail& picture, int x, int y) {
  return Point{static_cast<float>(picture.at(x + 1, y) - picture.at(x - 1, y)),
               static_cast<float>(picture.at(x, y + 1) - picture.at(x, y - 1))} *
         0.5F;
}

void note_changes(const std::uint8_t* __restrict before, const std::uint8_t* __restrict after,
                  std::span<std::uint8_t> changes) {
  for (std::size_t x = 0; x < changes.size(); ++x)
    changes[x] |=
        static_cast<std::uint8_t>(std::max(before[x], after[x]) - std::min(before[x], after[x])) >= kChanged
            ? 1
            : 0;
}

}  // namespace

SaturationMask::SaturationMask(const Thumbnail& before, const Thumbnail& after) : SaturationMask(after) {
  constexpr int kReach = 4;
  const int burnt_out = std::max(after.brightest() - kChanged, kVideoWhite - kChanged);
  for (int y = 0; y < after.height(); ++y) {
    for (int x = 0; x < width_; ++x) {
      if (std::min(before.at(x, y), after.at(x, y)) < burnt_out) continue;
      is_empty_ = false;
      const int left = std::max(x - kReach, 0);
      for (int row = std::max(y - kReach, 0); row <= std::min(y + kReach, after.height() - 1); ++row)
        std::fill_n(&hidden_[row * width_ + left], std::min(x + kReach + 1, width_) - left, 1);
    }
  }
}

std::vector<EdgeMark> find_marks(const Thumbnail& before, const Thumbnail& after, const SaturationMask& mask,
                                 float least_turn) {
  std::vector<EdgeMark> marks;
  std::vector<std::uint8_t> changes(after.width());
  for (int top = 1; top + kCellSide < after.height(); top += kCellSide) {
    // Most of a frame is belt, which looks as it did.
    std::ranges::fill(changes, 0);
    for (int y = top; y < top + kCellSide; ++y) note_changes(before.row(y), after.row(y), changes);
    for (int left = 1; left + kCellSide < after.width(); left += kCellSide) {
      if ((changes[left] | changes[left + 1] | changes[left + 2]) == 0) continue;
      EdgeMark best{};
      float steepest = kLeastSlope;
      for (int place = 0; place < kCellSide * kCellSide; ++place) {
        const int x = left + place % kCellSide;
        const int y = top + place / kCellSide;
        if (std::abs(after.at(x, y) - before.at(x, y)) < kChanged || mask.hides(x, y)) continue;
        const Point slope = slope_at(after, x, y);
        const Point turn = slope - slope_at(before, x, y);
        if (dot(slope, slope) <= square(steepest) || dot(turn, turn) < square(least_turn) * dot(slope, slope))
          continue;
        steepest = length(slope);
        best = {x, y, after.at(x, y), slope};
      }
      if (steepest > kLeastSlope) marks.push_back(best);
    }
  }
  return marks;
}

}  // namespace beltscan
