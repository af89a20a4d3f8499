#include "core/recover/kernels.h"

#include <bit>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <numeric>

#include "core/numbers.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/recover/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, GlyphTable::kBlock>;
using Ints = hn::RebindToSigned<Floats>;
constexpr Floats kFloats;
constexpr Ints kInts;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloats));
constexpr std::ptrdiff_t kPairStride = std::ptrdiff_t{2} * GlyphTable::kBlock;
// A cost and a character are one number, whose least is then found in one go.
constexpr std::int32_t kGlyphBits = GlyphTable::kMostGlyphs - 1;

// On NEON, an array cannot call a vector's default constructor.
template <std::size_t... kEach>
HWY_INLINE auto zeros(std::index_sequence<kEach...> /*each*/) {
  return std::array{(static_cast<void>(kEach), hn::Zero(kInts))...};
}

// Calls `visit(input, first, products)` for `kVectors` vectors of characters from `first` on, and for each of
// `kInputs` rows of values. The inputs share the loads of the table.
template <int kInputs, int kVectors, typename Visit>
HWY_INLINE void multiply(const GlyphTable& table, int first, const GlyphTable::Values* values,
                         const Visit& visit) {
#if HWY_TARGET == HWY_SCALAR
  for (int each = 0; each < kInputs * kVectors; ++each) {
    const auto [vector, input] = std::div(each, kInputs);
    const std::int16_t* row = table.row(first + vector);
    std::int32_t sum = 0;
    for (std::ptrdiff_t pair = 0; pair < table.pairs(); ++pair, row += kPairStride)
      sum += row[0] * values[input][2 * pair] + row[1] * values[input][2 * pair + 1];
    visit(input, first + vector, hn::Set(kInts, sum));
  }
#else
  const hn::Repartition<std::int16_t, Ints> words;
  std::array<const std::int16_t*, kVectors> rows;
  auto sums = zeros(std::make_index_sequence<std::size_t{kInputs} * kVectors>());
  auto others = sums;
  for (int vector = 0; vector < kVectors; ++vector) rows[vector] = table.row(first + vector * kLanes);
  const auto add_pair = [&](std::ptrdiff_t pair) HWY_ATTR __attribute__((always_inline)) {
#pragma GCC unroll 12
    for (int each = 0; each < kInputs * kVectors; ++each) {
      std::int32_t both = 0;
      std::memcpy(&both, &values[each / kVectors][2 * pair], sizeof both);
      sums[each] =
          hn::ReorderWidenMulAccumulate(kInts, hn::LoadU(words, rows[each % kVectors] + pair * kPairStride),
                                        hn::BitCast(words, hn::Set(kInts, both)), sums[each], others[each]);
    }
  };
  // Two pairs at a time, because GCC copies every sum at the end of each turn.
  const std::ptrdiff_t pairs = table.pairs();
  if (pairs % 2 != 0) add_pair(0);
  for (std::ptrdiff_t pair = pairs % 2; pair < pairs; pair += 2) {
    add_pair(pair);
    add_pair(pair + 1);
  }
#pragma GCC unroll 12
  for (int each = 0; each < kInputs * kVectors; ++each)
    visit(each / kVectors, first + each % kVectors * kLanes,
          hn::RearrangeToOddPlusEven(sums[each], others[each]));
#endif
}

template <int kInputs, typename Visit>
HWY_INLINE void multiply_all(const GlyphTable& table, const GlyphTable::Values* values, const Visit& visit) {
  int first = 0;
  // More inputs leave no registers for four vectors.
  for (; kInputs == 1 && first + 3 * kLanes < table.glyphs(); first += 4 * kLanes)
    multiply<1, 4>(table, first, values, visit);
  for (; first + kLanes < table.glyphs(); first += 2 * kLanes)
    multiply<kInputs, 2>(table, first, values, visit);
  if (first < table.glyphs()) multiply<kInputs, 1>(table, first, values, visit);
}

HWY_INLINE auto glyphs_from(int first) {
  return hn::Add(hn::Iota(kInts, 0), hn::Set(kInts, first));
}

GlyphScore least_product(const GlyphTable& table, const std::int32_t* biases,
                         const GlyphTable::Values& values) {
  constexpr int kShift = std::countr_one(static_cast<unsigned>(kGlyphBits));
  auto best = hn::Set(kInts, std::numeric_limits<std::int32_t>::max());
  multiply_all<1>(table, &values, [&](int /*input*/, int first, hn::Vec<Ints> products) HWY_ATTR {
    const auto costs = hn::Add(products, hn::LoadU(kInts, biases + first));
    best = hn::Min(best, hn::Or(hn::ShiftLeft<kShift>(costs), glyphs_from(first)));
  });
  const std::int32_t least = hn::GetLane(hn::MinOfLanes(kInts, best));
  return {least & kGlyphBits, static_cast<float>(least >> kShift)};
}

template <int kInputs>
HWY_INLINE void score_inputs(const GlyphTemplates& pictures, const GlyphTable::Values* samples, float swing,
                             GlyphScore* scores) {
  constexpr int kAtOnce = 32;
  const auto all = [&](float value) HWY_ATTR { return hn::Set(kFloats, value); };
  const auto count = static_cast<float>(pictures.samples);
  const float scale = swing / GlyphTemplates::kUnit;
  const float stiffness = GlyphTemplates::kGainStiffness * count;
  std::array<float, kInputs> levels;
  std::array<float, kInputs> spreads;
  auto bests = zeros(std::make_index_sequence<kInputs>());
  for (int input = 0; input < kInputs; ++input) {
    std::int32_t sum = 0;
    std::int32_t squares = 0;
    for (int first = 0; first < pictures.samples; first += kAtOnce) {
      for (int i = 0; i < kAtOnce; ++i) {
        sum += samples[input][first + i];
        squares += samples[input][first + i] * samples[input][first + i];
      }
    }
    const float mean = static_cast<float>(sum) / count;
    levels[input] = 0.5F + mean * scale;
    spreads[input] =
        (static_cast<float>(squares) - static_cast<float>(sum) * mean) * scale * scale + stiffness;
    bests[input] = hn::Set(kInts, std::numeric_limits<std::int32_t>::max());
  }

  const auto keep_best = [&](int input, int first, hn::Vec<Ints> products) HWY_ATTR
      __attribute__((always_inline)) {
    const auto covariance =
        hn::Max(hn::Add(hn::Mul(hn::ConvertTo(kFloats, products), all(scale / GlyphTemplates::kUnit)),
                        all(stiffness)),
                all(0));
    const auto explained =
        hn::Mul(hn::Mul(covariance, covariance), hn::LoadU(kFloats, &pictures.weights[first]));
    const auto offset = hn::Sub(hn::LoadU(kFloats, &pictures.means[first]), all(levels[input]));
    const auto cost = hn::Add(hn::Mul(hn::Mul(offset, offset), all(GlyphTemplates::kOffsetStiffness * count)),
                              hn::Sub(all(spreads[input]), explained));
    const auto bits = hn::BitCast(kInts, hn::Max(cost, all(0)));
    bests[input] =
        hn::Min(bests[input], hn::Or(hn::And(bits, hn::Set(kInts, ~kGlyphBits)), glyphs_from(first)));
  };
  multiply_all<kInputs>(pictures.centred, samples, keep_best);
  for (int input = 0; input < kInputs; ++input) {
    const std::int32_t least = hn::GetLane(hn::MinOfLanes(kInts, bests[input]));
    scores[input] = {least & kGlyphBits, std::bit_cast<float>(least & ~kGlyphBits)};
  }
}

void best_glyphs(const GlyphTemplates& pictures, std::span<const GlyphTable::Values> samples, float swing,
                 GlyphScore* scores) {
  std::size_t done = 0;
  for (; done + 3 <= samples.size(); done += 3)
    score_inputs<3>(pictures, &samples[done], swing, scores + done);
  for (; done < samples.size(); ++done) score_inputs<1>(pictures, &samples[done], swing, scores + done);
}

int next_guess(const GuessArrays& guesses, int taken, Sameness same) {
  const auto all = [&](float value) HWY_ATTR { return hn::Set(kFloats, value); };
  const auto never = all(std::numeric_limits<float>::infinity());
  const int known = std::max(taken, 0);
  const auto state = taken < 0 ? never : all(guesses.states[known]);
  const auto place = all(guesses.places[known]);
  const float module = guesses.modules[known];
  auto least = never;
  auto best = hn::Zero(kInts);
  for (int first = 0; first < guesses.count; first += kLanes) {
    const auto at = [&](const float* values) HWY_ATTR { return hn::LoadU(kFloats, values + first); };
    const auto modules = at(guesses.modules);
    const auto is_near = hn::Lt(hn::Abs(hn::Sub(at(guesses.places), place)), all(same.place * module));
    const auto is_alike =
        hn::And(hn::Le(modules, all(module * same.size)), hn::Ge(modules, all(module / same.size)));
    const auto is_same = hn::And(hn::Eq(at(guesses.states), state), hn::And(is_near, is_alike));
    const auto costs = hn::IfThenElse(is_same, never, at(guesses.costs));
    hn::StoreU(costs, kFloats, guesses.costs + first);
    best = hn::IfThenElse(hn::RebindMask(kInts, hn::Lt(costs, least)), glyphs_from(first), best);
    least = hn::Min(least, costs);
  }
  const auto is_least = hn::RebindMask(kInts, hn::Eq(least, hn::MinOfLanes(kFloats, least)));
  return hn::GetLane(
      hn::MinOfLanes(kInts, hn::IfThenElse(is_least, best, hn::Set(kInts, guesses.count - 1))));
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(least_product);
HWY_EXPORT(best_glyphs);
HWY_EXPORT(next_guess);

GlyphTemplates::GlyphTemplates(int glyphs, int samples_in_each)
    : samples(samples_in_each),
      centred(glyphs, samples),
      means(centred.padded(), kUnit),
      weights(centred.padded()) {}

void GlyphTemplates::set(int glyph, std::span<const float> picture) {
  const auto count = static_cast<float>(samples);
  const float mean = std::accumulate(picture.begin(), picture.end(), 0.F) / count;
  std::int32_t squares = 0;
  for (int i = 0; i < samples; ++i) {
    const int value = nearest((picture[i] - mean) * kUnit);
    centred.at(glyph, i) = static_cast<std::int16_t>(value);
    squares += value * value;
  }
  means[glyph] = mean;
  weights[glyph] = 1 / (static_cast<float>(squares) / (kUnit * kUnit) + kGainStiffness * count);
}

GlyphScore least_product(const GlyphTable& table, const std::int32_t* biases,
                         const GlyphTable::Values& values) {
  return HWY_DYNAMIC_DISPATCH(least_product)(table, biases, values);
}

void best_glyphs(const GlyphTemplates& pictures, std::span<const GlyphTable::Values> samples, float swing,
                 GlyphScore* scores) {
  HWY_DYNAMIC_DISPATCH(best_glyphs)(pictures, samples, swing, scores);
}

int next_guess(const GuessArrays& guesses, int taken, Sameness same) {
  return HWY_DYNAMIC_DISPATCH(next_guess)(guesses, taken, same);
}

}  // namespace beltscan
#endif
