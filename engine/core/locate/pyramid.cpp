#include "core/locate/pyramid.h"

#include <cstring>

namespace beltscan {
namespace {

// Pixels of the last level: the shortest symbol, and the lowest.
constexpr int kLeastLength = 40;
constexpr int kLeastHeight = 3;

// The pixels that a run of tiles covers along one side.
std::pair<int, int> pixels_of(int first, int count, int size) {
  return {start_of_tile(first, size), start_of_tile(first + count - 1, size) + kTileSize};
}

// Repeats each pixel of the overview kTimes each way.
template <int kTimes>
void enlarge(const GreyView& overview, std::pair<int, int> xs, std::pair<int, int> ys, GreyBuffer& picture) {
  using Word = std::conditional_t<kTimes == 2, std::uint16_t, std::uint32_t>;
  const std::ptrdiff_t stride = picture.width();
  const std::ptrdiff_t whole = xs.second / kTimes;
  for (int y = ys.first; y < ys.second; ++y) {
    if (y > ys.first && y % kTimes != 0) {
      std::copy_n(picture.row(y - 1) + xs.first, xs.second - xs.first, picture.row(y) + xs.first);
      continue;
    }
    const std::uint8_t* __restrict source = overview.row(y / kTimes);
    std::uint8_t* __restrict target = picture.row(0) + y * stride;
    for (std::ptrdiff_t x = xs.first / kTimes; x < whole; ++x) {
      const auto word = static_cast<Word>(source[x] * 0x01010101U);
      std::memcpy(target + kTimes * x, &word, kTimes);
    }
    for (std::ptrdiff_t x = whole * kTimes; x < xs.second; ++x) target[x] = source[whole];
  }
}

}  // namespace

void Pyramid::make_chosen(Image& image) {
  cells_.clear();
  tiles_[0].for_each_run([&](int row, int first, int count) {
    const auto [left, right] = pixels_of(first, count, image.width());
    const auto [top, bottom] = pixels_of(row, 1, image.height());
    for (int y = top / kCellSize; y * kCellSize < bottom; ++y) {
      for (int x = left / kCellSize; x * kCellSize < right; ++x) cells_.push_back({x, y});
    }
  });
  pictures_[0] = image.make(cells_);
}

void Pyramid::halve_made(int level, const GreyView& overview) {
  const GreyView& source = pictures_[level - 1];
  GreyBuffer& half = buffers_[level];
  TileSet& tiles = tiles_[level];
  tiles.reset(half.width(), half.height(), false);
  tiles_[level - 1].for_each_run([&](int row, int first, int count) {
    for (int column = first; column < first + count; ++column)
      tiles.add(std::min(column / 2, tiles.columns() - 1), std::min(row / 2, tiles.rows() - 1));
  });
  tiles.for_each_run([&](int row, int first, int count) {
    (level == 1 ? enlarge<4> : enlarge<2>)(overview, pixels_of(first, count, half.width()),
                                           pixels_of(row, 1, half.height()), half);
  });
  tiles_[level - 1].for_each_run([&](int row, int first, int count) {
    const auto [left, right] = pixels_of(first, count, source.width);
    const auto [top, bottom] = pixels_of(row, 1, source.height);
    const std::ptrdiff_t x = (left + 1) / 2;
    const int y = (top + 1) / 2;
    halve_area(source.row(2 * y) + 2 * x, source.stride, static_cast<int>(right / 2 - x), bottom / 2 - y,
               half.row(y) + x, half.width());
  });
}

// Up to a tile, by repeating the border.
void Pyramid::pad(int level, int width, int height) {
  GreyBuffer& picture = buffers_[level];
  for (int y = 0; y < height && width < picture.width(); ++y)
    std::fill(picture.row(y) + width, picture.row(y + 1), picture.row(y)[width - 1]);
  for (int y = height; y < picture.height(); ++y)
    std::copy_n(picture.row(height - 1), picture.width(), picture.row(y));
}

void Pyramid::build(Image& image, const TileSet* chosen) {
  if (chosen != nullptr) {
    tiles_[0] = *chosen;
    make_chosen(image);
  } else {
    tiles_[0].reset(image.width(), image.height(), true);
    pictures_[0] = image.all_pixels();
  }
  for (levels_ = 1; levels_ < kMaxLevels; ++levels_) {
    const int level = levels_;
    const int width = image.width() >> level;
    const int height = image.height() >> level;
    if (std::max(width, height) < kLeastLength || std::min(width, height) < kLeastHeight) break;
    GreyBuffer& half = buffers_[level];
    half.resize(std::max(width, kTileSize), std::max(height, kTileSize));
    pictures_[level] = half.view();
    if (chosen != nullptr && level < kFirstWhole) {
      halve_made(level, image.overview());
      continue;
    }
    const GreyView& source = pictures_[level - 1];
    if (chosen != nullptr && level == kFirstWhole) {
      for (int y = 0; y < height; ++y) std::copy_n(image.overview().row(y), width, half.row(y));
    } else {
      halve_area(source.pixels, source.stride, width, height, half.row(0), half.width());
    }
    pad(level, width, height);
    tiles_[level].reset(half.width(), half.height(), true);
  }
}

}  // namespace beltscan
