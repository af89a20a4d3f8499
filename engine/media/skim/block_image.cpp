#include "media/skim/block_image.h"

#include <bit>
#include <cstring>
#include <functional>

#include "core/geometry.h"
#include "core/quad.h"

namespace beltscan {
namespace {

constexpr float kTouched = 1;  // pixels around an area that a bilinear sample reads

int block_of(float coordinate, int blocks) {
  return static_cast<int>(std::clamp(coordinate / kCellSize, 0.F, static_cast<float>(blocks - 1)));
}

}  // namespace

void BlockImage::start_frame(std::uint8_t* pixels, int width, int height, std::ptrdiff_t stride) {
  pixels_ = pixels;
  view_ = {pixels, width, height, stride};
  columns_ = (width - 1) / kCellSize + 1;
  rows_ = (height - 1) / kCellSize + 1;
  words_ = (columns_ - 1) / 64 + 1;
  asked_.assign(static_cast<std::size_t>(words_) * rows_, 0);
  sketched_ = asked_;
  waiting_.clear();
}

const GreyView& BlockImage::fetch() {
  if (!waiting_.empty()) make_blocks(waiting_);
  waiting_.clear();
  return view_;
}

const GreyView& BlockImage::make(std::span<const Cell> cells) {
  for (const Cell cell : cells) {
    if (!BlockImage::has(cell)) request(cell);
  }
  return fetch();
}

// What lies outside the frame counts as its border.
template <typename Visit>
void BlockImage::for_each_missing(const Corners& area, const std::vector<std::uint64_t>& present,
                                  const Visit& visit) {
  const auto in_run = [&](int row, unsigned first, unsigned last) {
    const std::uint64_t* words = &present[static_cast<std::size_t>(row) * words_];
    std::uint64_t wanted = ~std::uint64_t{0} << first % 64;
    for (unsigned word = first / 64; word <= last / 64; ++word, wanted = ~std::uint64_t{0}) {
      wanted &= ~std::uint64_t{0} >> (63 - std::min(last - 64 * word, 63U));
      for (std::uint64_t missing = wanted & ~words[word]; missing != 0; missing &= missing - 1)
        visit(Cell{static_cast<int>(64 * word) + std::countr_zero(missing), row});
    }
  };
  const auto [left, right] = range_over(area, std::mem_fn(&Point::x));
  const auto [top, bottom] = range_over(area, std::mem_fn(&Point::y));
  // The area lies between two lines that are parallel to its first side.
  const Point side = area[1] - area[0];
  const bool is_slanted = std::abs(side.y) > 1;
  const float slope = is_slanted ? side.x / side.y : 0;
  const auto [least, most] = range_over(area, [&](Point corner) { return corner.x - slope * corner.y; });
  const int last_row = block_of(bottom + kTouched, rows_);
  const auto blocks_of = [&](Quad xs) {
    return wholes_of(clamped(xs * (1.F / kCellSize), 0, static_cast<float>(columns_ - 1)));
  };
  for (int first = block_of(top - kTouched, rows_); first <= last_row; first += 4) {
    const Quad rows = counting_from(first);
    const Quad ys = rows * float{kCellSize};
    const Quad upper = slope * (rows == 0 ? Quad{} + top : ys - kTouched);
    const Quad lower =
        slope * (rows == static_cast<float>(rows_ - 1) ? Quad{} + bottom : ys + (kCellSize + kTouched));
    const QuadWhole firsts = blocks_of(most_of(Quad{} + left, least + least_of(upper, lower)) - kTouched);
    const QuadWhole lasts = blocks_of(least_of(Quad{} + right, most + most_of(upper, lower)) + kTouched);
    for (int row = 0; row < std::min(4, last_row + 1 - first); ++row)
      in_run(first + row, firsts[row], lasts[row]);
  }
}

const GreyView& BlockImage::pixels(const Corners& area) {
  for_each_missing(area, asked_, [&](Cell cell) { request(cell); });
  return fetch();
}

const GreyView& BlockImage::sketch(const Corners& area) {
  const GreyView means = overview();
  for_each_missing(area, sketched_, [&](Cell cell) {
    sketched_[word_of(cell)] |= std::uint64_t{1} << cell.column % 64;
    const std::uint64_t row = means.row(cell.row)[cell.column] * std::uint64_t{0x0101010101010101};
    std::uint8_t* target = top_left_of(cell);
    for (std::ptrdiff_t y = 0, stride = view_.stride; y < kCellSize; ++y)
      std::memcpy(target + y * stride, &row, sizeof row);
  });
  return view_;
}

}  // namespace beltscan
