// The gradient of a sum of cosines is a sum of sines. Along one axis those are orthogonal, so the squared
// terms are plain weighted sums. The mixed term pairs coefficients whose frequencies differ in parity along
// both axes.

#include "media/skim/block_tensor.h"

#include <algorithm>
#include <numbers>

#include "media/skim/zigzag.h"

namespace beltscan {
namespace {

constexpr int kCount = std::tuple_size_v<BlockImage::LowFrequencies>;

// The integral over a block of the slope of one cosine times another, both of unit norm.
constexpr float slope_overlap(int sloped, int other) {
  if ((sloped + other) % 2 == 0) return 0;
  const float overlap =
      static_cast<float>(sloped * sloped) / static_cast<float>(other * other - sloped * sloped) / 2;
  return other == 0 ? overlap / std::numbers::sqrt2_v<float> : overlap;
}

constexpr float mixed_weight(int a, int b) {
  const auto one_way = [](int along_x, int along_y) {
    return slope_overlap(along_x % 8, along_y % 8) * slope_overlap(along_y / 8, along_x / 8);
  };
  return one_way(kZigzag[a], kZigzag[b]) + one_way(kZigzag[b], kZigzag[a]);
}

struct Pair {
  int a;
  int b;
  float weight;
};

constexpr std::size_t kPairCount = [] {
  std::size_t count = 0;
  for (int a = 1; a < kCount; ++a) {
    for (int b = 1; b < a; ++b) count += mixed_weight(a, b) != 0 ? 1 : 0;
  }
  return count;
}();

constexpr auto kPairs = [] {
  std::array<Pair, kPairCount> pairs{};
  std::size_t next = 0;
  for (int a = 1; a < kCount; ++a) {
    for (int b = 1; b < a; ++b) {
      if (mixed_weight(a, b) != 0) pairs[next++] = {a, b, mixed_weight(a, b)};
    }
  }
  return pairs;
}();

}  // namespace

TileTensor block_tensor(const BlockImage::LowFrequencies& coefficients) {
  constexpr float kUnit = std::numbers::pi_v<float> * std::numbers::pi_v<float> / 64;
  float along_x = 0;
  float along_y = 0;
#pragma GCC unroll 32
  for (int i = 1; i < kCount; ++i) {
    const int across = kZigzag[i] % 8;
    const int down = kZigzag[i] / 8;
    if (across > 0)
      along_x += coefficients[i] * coefficients[i] * (kUnit * static_cast<float>(across * across));
    if (down > 0) along_y += coefficients[i] * coefficients[i] * (kUnit * static_cast<float>(down * down));
  }
  std::array<float, 2> mixed{};
#pragma GCC unroll 64
  for (std::size_t i = 0; i < kPairs.size(); ++i)
    mixed[i % 2] += coefficients[kPairs[i].a] * coefficients[kPairs[i].b] * kPairs[i].weight;
  const auto whole = [](float value) { return static_cast<std::int32_t>(std::clamp(value, -1e9F, 1e9F)); };
  const float twice_mixed = 2 * (mixed[0] + mixed[1]);
  return {whole(along_x + along_y + twice_mixed), whole(along_x + along_y - twice_mixed),
          whole(along_x - along_y)};
}

}  // namespace beltscan
