#include "core/recover/patch_kernels.h"

#include "core/geometry.h"
#include "core/quad.h"
#include "core/recover/signal.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/recover/patch_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// The plain loops here are for the compiler to make vectors of.
HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 16>;
constexpr Floats kFloats;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloats));
static_assert(kKnotSpacing % kLanes == 0);

// Takes `count` samples from `first` on, in whole vectors. Shifts change slowly, so that a vector's samples
// as a rule lie in two neighbouring loads. Returns false if they may not.
HWY_INLINE bool warp_vectors(std::span<const float> source, float start, float stride, int first, int count,
                             float* target) {
  constexpr float kRounding = 0.01F;
  const float drift = (stride - 1) * static_cast<float>(count - 1);
  const float least = start + stride * static_cast<float>(first) + std::min(drift, 0.F) - kRounding;
  const bool is_inside = least >= 0 && least < static_cast<float>(count_of(source) - count - 1);
  if (!is_inside) return false;
  const auto base = static_cast<int>(least);
  if (least + std::abs(drift) + 2 * kRounding >= static_cast<float>(base + 2)) return false;
  const auto all = [](auto value) HWY_ATTR { return hn::Set(kFloats, static_cast<float>(value)); };
  auto indices = hn::Add(hn::Iota(kFloats, 0), all(first));
  for (int i = 0; i < count; i += kLanes, indices = hn::Add(indices, all(kLanes))) {
    const auto places = hn::Add(all(start), hn::Mul(all(stride), indices));
    const auto beyond = hn::Sub(places, hn::Add(indices, all(base - first)));
    const auto is_next = hn::Ge(beyond, all(1));
    const float* near = &source[base + i];
    const auto middle = hn::LoadU(kFloats, near + 1);
    const auto from = hn::IfThenElse(is_next, middle, hn::LoadU(kFloats, near));
    const auto to = hn::IfThenElse(is_next, hn::LoadU(kFloats, near + 2), middle);
    const auto share = hn::Sub(beyond, hn::IfThenElseZero(is_next, all(1)));
    hn::StoreU(hn::Add(from, hn::Mul(hn::Sub(to, from), share)), kFloats, target + first + i);
  }
  return true;
}

void warp_row(std::span<const float> source, const float* shifts, float* target) {
  for (int left = 0; left < count_of(source); left += kKnotSpacing, target += kKnotSpacing, ++shifts) {
    const float start = static_cast<float>(left) + shifts[0];
    const float stride = 1 + (shifts[1] - shifts[0]) * (1.F / kKnotSpacing);
    const int count = std::min(kKnotSpacing, count_of(source) - left);
    if (count == kKnotSpacing && warp_vectors(source, start, stride, 0, kKnotSpacing, target)) continue;
    for (int first = 0; first < count; first += kLanes) {
      if (first + kLanes <= count && warp_vectors(source, start, stride, first, kLanes, target)) continue;
      for (int i = first; i < std::min(first + kLanes, count); ++i)
        target[i] = value_at(source, start + stride * static_cast<float>(i));
    }
  }
}

void blend_slopes(std::span<const float> row, float share, float* __restrict slopes) {
  const float* __restrict values = row.data();
  for (int i = kSlopeReach; i < count_of(row) - kSlopeReach; ++i)
    slopes[i] += share * (values[i + kSlopeReach] - values[i - kSlopeReach] - slopes[i]);
}

void sum_slopes(std::span<const float> row, const float* others, SlopeSums* sums) {
  // Neighbouring columns say much the same, so every other one will do.
  const auto evens = [](const float* values) HWY_ATTR {
    return __builtin_shufflevector(quad_at(values), quad_at(values + 3), 0, 2, 5, 7);
  };
  for (int left = 0; left < count_of(row); left += kKnotSpacing) {
    Quad product{}, own{}, other{}, drift{}, steepness{};
    for (int i = std::max(left, kSlopeReach); i < left + kKnotSpacing && i + 7 + kSlopeReach <= count_of(row);
         i += 8) {
      const Quad slopes = evens(&row[i + kSlopeReach]) - evens(&row[i - kSlopeReach]);
      const Quad expected = evens(others + i);
      const Quad change = evens(others + i + 1) - evens(others + i - 1);
      product += slopes * expected;
      own += slopes * slopes;
      other += expected * expected;
      drift -= slopes * change;
      steepness += change * change;
    }
    *sums++ = {sum_of(product), sum_of(own), sum_of(other), sum_of(drift) / 2, sum_of(steepness) / 4};
  }
}

void take_brightness(std::span<const float> row, float* scratch, float* __restrict brightness) {
  static_assert(2 * kBrightnessRadius == 7 * 4);
  const int count = count_of(row);
  std::fill_n(std::ranges::copy(row, std::fill_n(scratch, kBrightnessRadius, row.front())).out,
              kBrightnessRadius, row.back());
  const float* __restrict values = scratch;
  float* __restrict fours = scratch + row.size() + std::size_t{2} * kBrightnessRadius;
  for (int i = 0; i < count + 24; ++i)
    fours[i] = (values[i] + values[i + 1]) + (values[i + 2] + values[i + 3]);
  for (int i = 0; i < count; ++i)
    brightness[i] = (fours[i] + fours[i + 4] + fours[i + 8] + fours[i + 12] + fours[i + 16] + fours[i + 20] +
                     fours[i + 24] + values[i + 28]) *
                    (1.F / 29);
}

template <class Tag>
HWY_INLINE void add_weighted_at(Tag tag, int column, const float* row, const RowWeights& rule, float* sums,
                                float* weights) {
  const auto at = [&](const float* values) HWY_ATTR { return hn::LoadU(tag, values + column); };
  const auto all = [&](float value) HWY_ATTR { return hn::Set(tag, value); };
  const auto inside =
      hn::Sub(hn::Min(at(rule.bottoms), all(rule.row + 0.5F)), hn::Max(at(rule.tops), all(rule.row - 0.5F)));
  const auto distance =
      hn::Mul(hn::Max(hn::Sub(at(rule.measured), at(rule.expected)), all(rule.floor)), all(rule.scale));
  const auto root = hn::Add(all(1), hn::Mul(distance, distance));
  const auto share = hn::Div(hn::Max(inside, all(0)), hn::Mul(root, root));
  hn::StoreU(hn::Add(at(sums), hn::Mul(share, at(row))), tag, sums + column);
  hn::StoreU(hn::Add(at(weights), share), tag, weights + column);
}

void add_weighted(std::span<const float> row, const RowWeights& rule, float* sums, float* weights) {
  const RowWeights own = rule;
  int column = 0;
  for (; column + kLanes <= count_of(row); column += kLanes)
    add_weighted_at(kFloats, column, row.data(), own, sums, weights);
  for (; column < count_of(row); ++column)
    add_weighted_at(hn::CappedTag<float, 1>(), column, row.data(), own, sums, weights);
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(warp_row);
HWY_EXPORT(blend_slopes);
HWY_EXPORT(sum_slopes);
HWY_EXPORT(take_brightness);
HWY_EXPORT(add_weighted);

void warp_row(std::span<const float> source, const float* shifts, float* target) {
  HWY_DYNAMIC_DISPATCH(warp_row)(source, shifts, target);
}

void blend_slopes(std::span<const float> row, float share, float* slopes) {
  HWY_DYNAMIC_DISPATCH(blend_slopes)(row, share, slopes);
}

void sum_slopes(std::span<const float> row, const float* others, SlopeSums* sums) {
  HWY_DYNAMIC_DISPATCH(sum_slopes)(row, others, sums);
}

void take_brightness(std::span<const float> row, float* scratch, float* brightness) {
  HWY_DYNAMIC_DISPATCH(take_brightness)(row, scratch, brightness);
}

void add_weighted(std::span<const float> row, const RowWeights& rule, float* sums, float* weights) {
  HWY_DYNAMIC_DISPATCH(add_weighted)(row, rule, sums, weights);
}

}  // namespace beltscan
#endif
