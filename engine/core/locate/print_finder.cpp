#include "core/locate/print_finder.h"

#include <numeric>

namespace beltscan {
namespace {

constexpr int kReach = 2;  // cells each way: wider marks show in the coarse levels
constexpr int kPadding = 2 * kReach;
constexpr int kSquare = 8;  // cells
// Grey levels. A mark is this many times as deep as the grain of the squares around it, within limits; and
// print itself counts for no more than coarse grain.
constexpr int kTimesGrain = 4;
constexpr int kLeastDepth = 5;
constexpr int kSureDepth = 32;
constexpr std::uint8_t kCoarsestGrain = 12;

// Each result is the greatest, or the least, of five values `step` apart.
template <bool kGreatest>
void spread(const std::vector<std::uint8_t>& from, std::size_t step, std::vector<std::uint8_t>& to) {
  const auto pick = [](std::uint8_t a, std::uint8_t b) {
    return kGreatest ? std::max(a, b) : std::min(a, b);
  };
  const std::uint8_t* __restrict source = from.data();
  std::uint8_t* __restrict target = to.data();
  const std::size_t count = from.size() - 4 * step;
  for (std::size_t i = 0; i < count; ++i)
    target[i] =
        pick(pick(pick(source[i], source[i + step]), pick(source[i + 2 * step], source[i + 3 * step])),
             source[i + 4 * step]);
}

}  // namespace

void PrintFinder::measure_depths(const GreyView& overview, bool light) {
  const int width = width_;
  const std::size_t pitch = width + 2 * kPadding;
  for (std::vector<std::uint8_t>& work : work_) work.resize(pitch * (height_ + 2 * kPadding));
  const std::uint8_t flip = light ? 255 : 0;
  for (int y = 0; y < height_ + 2 * kPadding; ++y) {
    const std::uint8_t* __restrict source = overview.row(std::clamp(y - kPadding, 0, height_ - 1));
    std::uint8_t* __restrict target = &work_[0][y * pitch + kPadding];
    for (int x = 0; x < width; ++x) target[x] = source[x] ^ flip;
    std::fill_n(target - kPadding, kPadding, target[0]);
    std::fill_n(target + width, kPadding, target[width - 1]);
  }
  spread<true>(work_[0], 1, work_[1]);
  spread<true>(work_[1], pitch, work_[0]);
  spread<false>(work_[0], 1, work_[1]);
  spread<false>(work_[1], pitch, work_[0]);
  for (int y = 0; y < height_; ++y) {
    const std::uint8_t* __restrict source = overview.row(y);
    const std::uint8_t* __restrict closed = &work_[0][y * pitch];
    std::uint8_t* __restrict depths = &depths_[static_cast<std::size_t>(y) * width];
    for (int x = 0; x < width; ++x) depths[x] = static_cast<std::uint8_t>(closed[x] - (source[x] ^ flip));
  }
}

void PrintFinder::measure_grain() {
  const int width = width_;
  const int columns = (width - 1) / kSquare + 1;
  const int rows = (height_ - 1) / kSquare + 1;
  grain_.assign(static_cast<std::size_t>(columns) * rows, 0);
  thresholds_.resize(grain_.size());
  std::uint8_t* __restrict sums = work_[1].data();
  for (int row = 0; row < rows; ++row) {
    std::fill_n(sums, columns * kSquare, 0);
    for (int y = row * kSquare; y < std::min((row + 1) * kSquare, height_); ++y) {
      const std::uint8_t* __restrict depths = &depths_[static_cast<std::size_t>(y) * width];
      for (int x = 0; x < width; ++x) sums[x] += std::min(depths[x], kCoarsestGrain);
    }
    for (std::ptrdiff_t column = 0; column < columns; ++column)
      grain_[std::ptrdiff_t{row} * columns + column] =
          std::accumulate(sums + column * kSquare, sums + (column + 1) * kSquare, std::uint16_t{0},
                          std::plus<std::uint16_t>());
  }
  std::vector<int> around(columns + 2);  // each is of three squares above each other
  for (int row = 0; row < rows; ++row) {
    const int top = std::max(row - 1, 0);
    const int bottom = std::min(row + 2, rows);
    std::ranges::fill(around, 0);
    for (int other = top; other < bottom; ++other) {
      for (int column = 0; column < columns; ++column) around[column + 1] += grain_[other * columns + column];
    }
    const int high = std::min(bottom * kSquare, height_) - top * kSquare;
    for (int column = 0; column < columns; ++column) {
      const int wide = std::min((column + 2) * kSquare, width) - std::max(column - 1, 0) * kSquare;
      const int sum = around[column] + around[column + 1] + around[column + 2];
      thresholds_[row * columns + column] = static_cast<std::uint8_t>(
          std::clamp(kTimesGrain * sum / (high * wide) + 1, kLeastDepth, kSureDepth));
    }
  }
}

void PrintFinder::add_marks(TileSet& tiles) {
  const int width = width_;
  const int squares = (width - 1) / kSquare + 1;
  std::uint8_t* __restrict least = work_[0].data();  // for each cell of a row
  std::uint8_t* __restrict marks = work_[1].data();
  for (int row = 0; row < tiles.rows(); ++row) {
    for (std::ptrdiff_t square = 0; 2 * row % kSquare == 0 && square < squares; ++square)
      std::fill_n(least + square * kSquare, kSquare, thresholds_[2 * row / kSquare * squares + square]);
    const std::uint8_t* __restrict upper = &depths_[static_cast<std::size_t>(2 * row) * width];
    const std::uint8_t* __restrict lower = 2 * row + 1 < height_ ? upper + width : upper;
    for (int x = 0; x < width; ++x) marks[x] = std::max(upper[x], lower[x]) >= least[x] ? 1 : 0;
    marks[width] = 0;
    std::uint8_t* __restrict members = tiles.row(row);
    for (std::ptrdiff_t column = 0, columns = tiles.columns(); column < columns; ++column)
      members[column] |= marks[2 * column] | marks[2 * column + 1];
  }
}

void PrintFinder::find(const GreyView& overview, Polarity polarity, TileSet& tiles) {
  width_ = overview.width;
  height_ = overview.height;
  depths_.resize(static_cast<std::size_t>(width_) * height_);
  for (const bool light : {false, true}) {
    if (light && polarity == Polarity::kDark) break;
    measure_depths(overview, light);
    measure_grain();
    add_marks(tiles);
  }
}

}  // namespace beltscan
