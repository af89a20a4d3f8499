#include "core/locate/kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/locate/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR

// One lane cannot hold the pairs that the vector form multiplies and adds.
void tile_tensors(const std::uint8_t* top_left, std::ptrdiff_t stride, int count, TileTensor* tensors) {
  for (int tile = 0; tile < count; ++tile, top_left += kTileSize) {
    TileTensor sum{};
    for (const int y : kGradientRows) {
      const std::uint8_t* upper = top_left + y * stride;
      for (int x = 0; x + 1 < kTileSize; ++x) {
        const int falling = upper[stride + x + 1] - upper[x];
        const int rising = upper[x + 1] - upper[stride + x];
        sum.falling += falling * falling;
        sum.rising += rising * rising;
        sum.product += falling * rising;
      }
    }
    tensors[tile] = sum;
  }
}

#else

// The three sums down a tile, for each pair of one vector's width of columns.
template <class Words>
HWY_INLINE auto sum_columns(Words words, const std::uint8_t* top, std::ptrdiff_t stride, int column) {
  const hn::Rebind<std::uint8_t, Words> bytes;
  const hn::Repartition<std::int32_t, Words> pairs;
  const auto load = [&](const std::uint8_t* from)
                        HWY_ATTR { return hn::PromoteTo(words, hn::LoadU(bytes, from)); };
  const auto last_column = hn::Set(words, kTileSize - 1);
  const auto leaves_tile = hn::Eq(
      hn::And(hn::Add(hn::Iota(words, 0), hn::Set(words, static_cast<std::int16_t>(column))), last_column),
      last_column);

  const auto zero = hn::Zero(pairs);
  std::array sums = {zero, zero, zero, zero, zero, zero};
#pragma GCC unroll 8
  for (const int y : kGradientRows) {
    const std::uint8_t* upper = top + y * stride + column;
    const std::uint8_t* lower = upper + stride;
    const auto falling = hn::IfThenZeroElse(leaves_tile, hn::Sub(load(lower + 1), load(upper)));
    const auto rising = hn::IfThenZeroElse(leaves_tile, hn::Sub(load(upper + 1), load(lower)));
    sums[0] = hn::ReorderWidenMulAccumulate(pairs, falling, falling, sums[0], sums[1]);
    sums[2] = hn::ReorderWidenMulAccumulate(pairs, rising, rising, sums[2], sums[3]);
    sums[4] = hn::ReorderWidenMulAccumulate(pairs, falling, rising, sums[4], sums[5]);
  }
  return std::array{hn::RearrangeToOddPlusEven(sums[0], sums[1]),
                    hn::RearrangeToOddPlusEven(sums[2], sums[3]),
                    hn::RearrangeToOddPlusEven(sums[4], sums[5])};
}

template <int kTiles>
HWY_INLINE void sum_tiles(const std::uint8_t* top_left, std::ptrdiff_t stride, TileTensor* tensors) {
  const hn::CappedTag<std::int16_t, std::size_t{kTiles} * kTileSize> words;
  const hn::Repartition<std::int32_t, decltype(words)> pairs;
  std::array<std::array<std::int32_t, kTileSize>, 3> totals;
  for (int column = 0; column < kTiles * kTileSize; column += static_cast<int>(hn::Lanes(words))) {
    const auto sums = sum_columns(words, top_left, stride, column);
    for (std::size_t term = 0; term < totals.size(); ++term)
      hn::StoreU(sums[term], pairs, &totals[term][column / 2]);
  }
  const hn::CappedTag<std::int32_t, 4> four;
  for (std::ptrdiff_t tile = 0; tile < kTiles; ++tile) {
    const auto total = [&](int term) HWY_ATTR {
      const std::int32_t* first = &totals[term][tile * kTileSize / 2];
      return hn::GetLane(hn::SumOfLanes(four, hn::Add(hn::LoadU(four, first), hn::LoadU(four, first + 4))));
    };
    tensors[tile] = {total(0), total(1), total(2)};
  }
}

void tile_tensors(const std::uint8_t* top_left, std::ptrdiff_t stride, int count, TileTensor* tensors) {
  std::ptrdiff_t tile = 0;
  for (; tile + 2 <= count; tile += 2) sum_tiles<2>(top_left + tile * kTileSize, stride, tensors + tile);
  if (tile < count) sum_tiles<1>(top_left + tile * kTileSize, stride, tensors + tile);
}

#endif

// In whole numbers and of a fixed length, so that the compiler makes vectors of it.
HWY_INLINE TileTensor cell_tensor(const std::uint8_t* pixels) {
  static constexpr auto kInside = [] {
    std::array<std::int16_t, 64> inside{};
    for (int i = 0; i < 56; ++i) inside[i] = static_cast<std::int16_t>(i % 8 < 7 ? -1 : 0);
    return inside;
  }();
  TileTensor sum{};
  for (int i = 0; i < 64; ++i) {
    const auto falling = static_cast<std::int16_t>((pixels[i + 9] - pixels[i]) & kInside[i]);
    const auto rising = static_cast<std::int16_t>((pixels[i + 1] - pixels[i + 8]) & kInside[i]);
    sum.falling += falling * falling;
    sum.rising += rising * rising;
    sum.product += falling * rising;
  }
  return sum;
}

void cell_tensors(const std::uint8_t* pixels, std::span<TileTensor> tensors) {
  for (std::size_t cell = 0; cell < tensors.size(); ++cell) tensors[cell] = cell_tensor(pixels + 64 * cell);
}

void compare_rows(const float* values, int rows, RowPair* pairs) {
  static constexpr auto kInside = [] {
    std::array<std::int16_t, kCutLength> inside{};
    std::fill_n(inside.begin(), kCutLength - 1, -1);
    return inside;
  }();
  std::array<std::int16_t, std::size_t{kMaxCutRows} * kCutLength + 1> greys;
  std::int16_t paper = 0;
  for (int i = 0; i < rows * kCutLength; ++i) {
    greys[i] = static_cast<std::int16_t>(values[i]);
    paper = std::max(paper, greys[i]);
  }
  greys[static_cast<std::size_t>(rows) * kCutLength] = 0;
  for (std::ptrdiff_t row = 0; row + 1 < rows; ++row) {
    const std::int16_t* upper = &greys[row * kCutLength];
    const std::int16_t* lower = upper + kCutLength;
    int xx = 1, yy = 0, xy = 0, dd = 1, dy = 0;
    for (int i = 0; i < kCutLength; ++i) {
      const auto x =
          static_cast<std::int16_t>((upper[i + 1] + lower[i + 1] - upper[i] - lower[i]) & kInside[i]);
      const auto y =
          static_cast<std::int16_t>((lower[i] + lower[i + 1] - upper[i] - upper[i + 1]) & kInside[i]);
      const auto dark = static_cast<std::int16_t>(
          (4 * paper - lower[i] - lower[i + 1] - upper[i] - upper[i + 1]) & kInside[i]);
      xx += x * x;
      yy += y * y;
      xy += x * y;
      dd += dark * dark;
      dy += dark * y;
    }
    constexpr float kUnit = 1.F / (4 * (kCutLength - 1));
    const float shift = -static_cast<float>(xy) / static_cast<float>(xx);
    const float fading = static_cast<float>(dy) * static_cast<float>(dy) / static_cast<float>(dd);
    pairs[row] = {static_cast<float>(xx) * kUnit, shift,
                  (static_cast<float>(yy) + shift * static_cast<float>(xy) - fading) * kUnit};
  }
}

HWY_INLINE void halve_rows(const std::uint8_t* upper, const std::uint8_t* lower, int count,
                           std::uint8_t* result) {
  std::ptrdiff_t x = 0;
#if HWY_TARGET != HWY_SCALAR
  const auto halve = [&](auto words) HWY_ATTR {
    const hn::Repartition<std::uint8_t, decltype(words)> bytes;
    const hn::Rebind<std::uint8_t, decltype(words)> half;
    const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(words));
    const auto pair_sums = [&](const std::uint8_t* from) HWY_ATTR {
      const auto pairs = hn::BitCast(words, hn::LoadU(bytes, from));
      return hn::Add(hn::And(pairs, hn::Set(words, 0xFF)), hn::ShiftRight<8>(pairs));
    };
    for (; x + lanes <= count; x += lanes) {
      const auto sums =
          hn::Add(hn::Add(pair_sums(upper + 2 * x), pair_sums(lower + 2 * x)), hn::Set(words, 2));
      const auto means = hn::BitCast(hn::RebindToSigned<decltype(words)>(), hn::ShiftRight<2>(sums));
      hn::StoreU(hn::DemoteTo(half, means), half, result + x);
    }
  };
  halve(hn::ScalableTag<std::uint16_t>());
  halve(hn::CappedTag<std::uint16_t, kTileSize / 2>());
#endif
  for (; x < count; ++x) {
    result[x] = static_cast<std::uint8_t>(
        (upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1] + 2) / 4);
  }
}

void halve_area(const std::uint8_t* source, std::ptrdiff_t stride, int width, int height,
                std::uint8_t* result, std::ptrdiff_t result_stride) {
  for (int y = 0; y < height; ++y, source += 2 * stride, result += result_stride)
    halve_rows(source, source + stride, width, result);
}

void cell_means(const std::uint8_t* top_left, std::ptrdiff_t stride, int count, std::uint8_t* means) {
  std::ptrdiff_t cell = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::ScalableTag<std::uint64_t> sums;
  const hn::Repartition<std::uint8_t, decltype(sums)> bytes;
  const hn::Rebind<std::uint8_t, decltype(sums)> results;
  for (const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(sums)); cell + lanes <= count;
       cell += lanes) {
    auto sum = hn::Set(sums, 32);
#pragma GCC unroll 8
    for (std::ptrdiff_t y = 0; y < 8; ++y)
      sum = hn::Add(sum, hn::SumsOf8(hn::LoadU(bytes, top_left + y * stride + 8 * cell)));
    hn::StoreU(hn::TruncateTo(results, hn::ShiftRight<6>(sum)), results, means + cell);
  }
#endif
  for (; cell < count; ++cell) {
    int sum = 32;
    for (std::ptrdiff_t y = 0; y < 8; ++y) {
      for (std::ptrdiff_t x = 0; x < 8; ++x) sum += top_left[y * stride + 8 * cell + x];
    }
    means[cell] = static_cast<std::uint8_t>(sum / 64);
  }
}

void average_rows(const std::uint8_t* upper, const std::uint8_t* lower, int count, std::uint8_t* result) {
  const hn::ScalableTag<std::uint8_t> bytes;
  const auto lanes = static_cast<int>(hn::Lanes(bytes));
  int x = 0;
  for (; x + lanes <= count; x += lanes)
    hn::StoreU(hn::AverageRound(hn::LoadU(bytes, upper + x), hn::LoadU(bytes, lower + x)), bytes, result + x);
  for (; x < count; ++x) result[x] = static_cast<std::uint8_t>((upper[x] + lower[x] + 1) / 2);
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(tile_tensors);
HWY_EXPORT(cell_tensors);
HWY_EXPORT(compare_rows);
HWY_EXPORT(halve_area);
HWY_EXPORT(average_rows);
HWY_EXPORT(cell_means);

void cell_means(const std::uint8_t* top_left, std::ptrdiff_t stride, int count, std::uint8_t* means) {
  HWY_DYNAMIC_DISPATCH(cell_means)(top_left, stride, count, means);
}

void average_rows(const std::uint8_t* upper, const std::uint8_t* lower, int count, std::uint8_t* result) {
  HWY_DYNAMIC_DISPATCH(average_rows)(upper, lower, count, result);
}

void compare_rows(const float* values, int rows, RowPair* pairs) {
  HWY_DYNAMIC_DISPATCH(compare_rows)(values, rows, pairs);
}

void cell_tensors(const std::uint8_t* pixels, std::span<TileTensor> tensors) {
  HWY_DYNAMIC_DISPATCH(cell_tensors)(pixels, tensors);
}

void tile_tensors(const std::uint8_t* top_left, std::ptrdiff_t stride, int count, TileTensor* tensors) {
  HWY_DYNAMIC_DISPATCH(tile_tensors)(top_left, stride, count, tensors);
}

void halve_area(const std::uint8_t* source, std::ptrdiff_t stride, int width, int height,
                std::uint8_t* result, std::ptrdiff_t result_stride) {
  HWY_DYNAMIC_DISPATCH(halve_area)(source, stride, width, height, result, result_stride);
}

}  // namespace beltscan
#endif
