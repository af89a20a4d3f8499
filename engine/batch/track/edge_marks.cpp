#include "batch/track/edge_marks.h"

#include <optional>

#include "core/numbers.h"

namespace beltscan {
namespace {

// Grey levels of a thumbnail.
constexpr int kChanged = 5;
constexpr int kVideoWhite = 235;
constexpr float kLeastSlope = 2.2F;
constexpr auto kLeastSteepness = static_cast<int>(4 * kLeastSlope * kLeastSlope);
constexpr int kCellSide = 3;  // each such square gives at most one mark

Point slope_at(const Thumbnail& picture, int x, int y) {
  return Point{static_cast<float>(picture.at(x + 1, y) - picture.at(x - 1, y)),
               static_cast<float>(picture.at(x, y + 1) - picture.at(x, y - 1))} *
         0.5F;
}

// The greatest grey that two rows both reach at one place.
std::uint8_t greatest_in_both(const std::uint8_t* one, const std::uint8_t* other, int width) {
  std::uint8_t greatest = 0;
  for (int x = 0; x < width; ++x) greatest = std::max(greatest, std::min(one[x], other[x]));
  return greatest;
}

bool has_changed(std::uint8_t before, std::uint8_t after) {
  return static_cast<std::uint8_t>(std::max(before, after) - std::min(before, after)) >= kChanged;
}

// Measures the pixels of a row but its first and its last. Steepness is four times the square of the slope
// where a pixel has changed and is not hidden, and 0 elsewhere.
void measure_steepness(const Thumbnail& before, const Thumbnail& after, const SaturationMask& mask, int y,
                       std::uint16_t* __restrict steepness) {
  const std::ptrdiff_t width = after.width();
  const std::uint8_t* earlier = before.row(y);
  const std::uint8_t* later = after.row(y);
  const std::uint8_t* hidden = mask.row(y);
  const auto squared = [](std::uint8_t one, std::uint8_t other) {
    constexpr std::uint8_t kSteepest = 181;  // two such squares fit 16 bits
    const std::uint16_t rise = std::min<std::uint8_t>(std::max(one, other) - std::min(one, other), kSteepest);
    return static_cast<std::uint16_t>(rise * rise);
  };
  for (std::ptrdiff_t x = 1; x + 1 < width; ++x) {
    const std::uint16_t sum =
        squared(later[x - 1], later[x + 1]) + squared(later[x - width], later[x + width]);
    const bool is_new = has_changed(earlier[x], later[x]);
    const bool shows = hidden[x] == 0;
    steepness[x] = is_new && shows ? sum : 0;
  }
}

// The steepest pixel of a cell whose slope has turned enough. `steepness` begins at the cell's corner, and
// its rows are as long as the thumbnails'.
std::optional<EdgeMark> mark_in_cell(const Thumbnail& before, const Thumbnail& after, int left, int top,
                                     const std::uint16_t* steepness, float least_turn) {
  // A rank holds both a steepness and a place, so that one maximum finds the two without a branch.
  constexpr int kPlaces = 16;
  std::array<int, std::size_t{kCellSide} * kCellSide> ranks;
  for (int place = 0; place < count_of(ranks); ++place)
    ranks[place] =
        kPlaces * steepness[place / kCellSide * after.width() + place % kCellSide] + kPlaces - 1 - place;
  for (int rank = std::ranges::max(ranks); rank / kPlaces > kLeastSteepness; rank = std::ranges::max(ranks)) {
    const int place = kPlaces - 1 - rank % kPlaces;
    const int x = left + place % kCellSide;
    const int y = top + place / kCellSide;
    const Point slope = slope_at(after, x, y);
    const Point turn = slope - slope_at(before, x, y);
    if (dot(turn, turn) >= square(least_turn) * dot(slope, slope))
      return EdgeMark{x, y, after.at(x, y), slope};
    ranks[place] = 0;
  }
  return std::nullopt;
}

}  // namespace

SaturationMask::SaturationMask(const Thumbnail& before, const Thumbnail& after) : SaturationMask(after) {
  constexpr int kReach = 4;
  const int burnt_out = std::max(after.brightest() - kChanged, kVideoWhite - kChanged);
  for (int y = 0; y < after.height(); ++y) {
    if (greatest_in_both(before.row(y), after.row(y), width_) < burnt_out) continue;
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
  const std::ptrdiff_t width = after.width();
  std::vector<std::uint16_t> steepness(kCellSide * width);
  std::vector<std::uint16_t> steepest(width);  // in each column of a row of cells
  for (int top = 1; top + kCellSide < after.height(); top += kCellSide) {
    for (int row = 0; row < kCellSide; ++row)
      measure_steepness(before, after, mask, top + row, &steepness[row * width]);
    for (std::ptrdiff_t x = 0; x < width; ++x)
      steepest[x] = std::max(std::max(steepness[x], steepness[width + x]), steepness[2 * width + x]);
    for (int left = 1; left + kCellSide < width; left += kCellSide) {
      // Most of a frame is belt, which looks as it did.
      if (std::max(std::max(steepest[left], steepest[left + 1]), steepest[left + 2]) <= kLeastSteepness)
        continue;
      if (const auto mark = mark_in_cell(before, after, left, top, &steepness[left], least_turn))
        marks.push_back(*mark);
    }
  }
  return marks;
}

}  // namespace beltscan
