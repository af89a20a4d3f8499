#include "core/read/bayer.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kSmallestSide = 32;
constexpr int kCellsEachWay = 6;
constexpr int kFewestCells = 6;
constexpr int kPlainCellsToStop = 5;  // more than have the pattern
constexpr float kWeakest = 1.2F;      // a ratio of brightness; a weaker pattern does no harm
constexpr int kLeastDifference = 3;   // grey levels
// Under light of one colour, the dark pixels hold little but noise.
constexpr float kTooDarkToLevel = 0.3F;
constexpr int kTile = 32;

using Sums = std::array<int, 4>;

Sums sums_in(const GreyView& pixels, int left, int top, int right, int bottom) {
  Sums sums{};
  for (int y = top; y + 1 < bottom; y += 2) {
    for (int x = left; x + 1 < right; x += 2) {
      for (int place = 0; place < 4; ++place) sums[place] += pixels.row(y + place / 2)[x + place % 2];
    }
  }
  return sums;
}

Sums sums_of(Image& frame, Cell cell) {
  CellPixels pixels;
  frame.peek({&cell, 1}, {&pixels, 1});
  return sums_in({pixels.data(), kCellSize, kCellSize, kCellSize}, 0, 0, kCellSize, kCellSize);
}

// The green pixels lie on a diagonal, and are alike. Bars of one pixel make no such pattern.
bool is_mosaic(const Sums& sums) {
  const auto [darkest, brightest] = std::ranges::minmax(sums);
  const int range = brightest - darkest;
  return static_cast<float>(brightest) > kWeakest * static_cast<float>(darkest) &&
         range > kLeastDifference * kCellSize * kCellSize / 4 &&
         3 * std::min(std::abs(sums[0] - sums[3]), std::abs(sums[1] - sums[2])) < range;
}

// Each pixel is brought to the level of the brightest filter, by gains that follow the colours of the scene.
void level(const GreyView& frame, GreyBuffer& grey) {
  for (int top = 0; top < frame.height; top += kTile) {
    for (int left = 0; left < frame.width; left += kTile) {
      const int right = std::min(left + kTile, frame.width);
      const int bottom = std::min(top + kTile, frame.height);
      Sums gains = sums_in(frame, std::max(right - kTile, 0) / 2 * 2, std::max(bottom - kTile, 0) / 2 * 2,
                           right, bottom);
      const int brightest = std::ranges::max(gains);
      for (int& gain : gains) gain = std::min(256 * (brightest + 1) / (gain + 1), 256 * 16);
      for (int y = top; y < bottom; ++y) {
        for (int x = left; x < right; ++x)
          grey.row(y)[x] = static_cast<std::uint8_t>(
              std::min((frame.row(y)[x] * gains[y % 2 * 2 + x % 2] + 128) / 256, 255));
      }
    }
  }
}

// Weights of 1, 2 and 1 each way give every filter the same share of every pixel.
void smooth(const GreyView& frame, float gain, GreyBuffer& grey) {
  const int factor = nearest(256 * gain);
  std::vector<std::uint16_t> sums(frame.width + 2);
  for (int y = 0; y < frame.height; ++y) {
    const std::uint8_t* above = frame.row(y > 0 ? y - 1 : 1);
    const std::uint8_t* middle = frame.row(y);
    const std::uint8_t* below = frame.row(y + 1 < frame.height ? y + 1 : y - 1);
    std::uint16_t* __restrict line = sums.data();
    std::uint8_t* __restrict result = grey.row(y);
    const int width = frame.width;
    for (int x = 0; x < width; ++x)
      line[x + 1] = static_cast<std::uint16_t>(above[x] + 2 * middle[x] + below[x]);
    line[0] = line[2];
    line[width + 1] = line[width - 1];
    for (int x = 0; x < width; ++x)
      result[x] = static_cast<std::uint8_t>(
          std::min(((line[x] + 2 * line[x + 1] + line[x + 2]) * factor + 2048) >> 12, 255));
  }
}

}  // namespace

std::optional<BayerGains> find_bayer_mosaic(Image& frame) {
  if (std::min(frame.width(), frame.height()) < kSmallestSide) return std::nullopt;
  constexpr int kCells = kCellsEachWay * kCellsEachWay;
  std::vector<Sums> patterned;
  Sums total{};
  for (int index = 0, plain = 0; index < kCells; ++index) {
    // The order scatters the first few cells over the frame.
    const int place = (index * 13 + 7) % kCells;
    const auto at = [](int step, int size) {
      return (2 * step + 1) * (size / kCellSize) / (2 * kCellsEachWay);
    };
    const Sums sums =
        sums_of(frame, {at(place % kCellsEachWay, frame.width()), at(place / kCellsEachWay, frame.height())});
    // Black and burnt-out places show no pattern in any frame.
    constexpr int kSquares = kCellSize * kCellSize / 4;
    if (is_mosaic(sums)) {
      patterned.push_back(sums);
      std::ranges::transform(total, sums, total.begin(), std::plus());
    } else if (std::ranges::max(sums) > 12 * kSquares && std::ranges::min(sums) < 250 * kSquares &&
               ++plain >= count_of(patterned) + kPlainCellsToStop) {
      return std::nullopt;
    }
  }
  // Noise and fine print make such patterns too, but each time another.
  const auto darkest = std::ranges::min_element(total) - total.begin();
  const auto brightest = std::ranges::max_element(total) - total.begin();
  const auto alike =
      std::ranges::count_if(patterned, [&](const Sums& sums) { return sums[darkest] < sums[brightest]; });
  if (alike < kFewestCells || 4 * alike < 3 * std::ssize(patterned) || !is_mosaic(total)) return std::nullopt;
  BayerGains gains;
  std::ranges::transform(total, gains.begin(), [&](int sum) {
    return static_cast<float>(sum) / static_cast<float>(total[brightest]);
  });
  return gains;
}

void remove_bayer_mosaic(const GreyView& frame, const BayerGains& gains, GreyBuffer& grey) {
  grey.resize(frame.width, frame.height);
  if (std::ranges::min(gains) >= kTooDarkToLevel) return level(frame, grey);
  // A little short of the brightest filter's level, since a tone curve may have raised the dark ones more.
  smooth(frame, 3.5F / std::accumulate(gains.begin(), gains.end(), 0.F), grey);
}

}  // namespace beltscan
