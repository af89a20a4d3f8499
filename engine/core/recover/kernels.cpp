#include "core/recover/kernels.h"

#include <bit>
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

// Calls `visit(first, products)` for `kVectors` vectors of characters from `first` on.
template <int kVectors, typename Visit>
HWY_INLINE void multiply(const GlyphTable& table, int first, const std::int16_t* values, const Visit& visit) {
#if HWY_TARGET == HWY_SCALAR
  for (int glyph = first; glyph < first + kVectors; ++glyph) {
    const std::int16_t* row = table.row(glyph);
    std::int32_t sum = 0;
    for (std::ptrdiff_t pair = 0; pair < table.pairs(); ++pair, row += kPairStride)
      sum += row[0] * values[2 * pair] + row[1] * values[2 * pair + 1];
    visit(glyph, hn::Set(kInts, sum));
  }
#else
  const hn::Repartition<std::int16_t, Ints> words;
  std::array<const std::int16_t*, kVectors> rows;
  auto sums = zeros(std::make_index_sequence<kVectors>());
  auto others = zeros(std::make_index_sequence<kVectors>());
  for (int vector = 0; vector < kVectors; ++vector) rows[vector] = table.row(first + vector * kLanes);
  for (std::ptrdiff_t pair = 0, pairs = table.pairs(); pair < pairs; ++pair) {
    std::int32_t both = 0;
    std::memcpy(&both, values + 2 * pair, sizeof both);
    const auto factors = hn::BitCast(words, hn::Set(kInts, both));
#pragma GCC unroll 4
    for (int vector = 0; vector < kVectors; ++vector)
      sums[vector] = hn::ReorderWidenMulAccumulate(kInts, hn::LoadU(words, rows[vector] + pair * kPairStride),
                                                   factors, sums[vector], others[vector]);
  }
#pragma GCC unroll 4
  for (int vector = 0; vector < kVectors; ++vector)
    visit(first + vector * kLanes, hn::RearrangeToOddPlusEven(sums[vector], others[vector]));
#endif
}

template <typename Visit>
HWY_INLINE void multiply_all(const GlyphTable& table, const std::int16_t* values, const Visit& visit) {
  int first = 0;
  for (; first + 3 * kLanes < table.glyphs(); first += 4 * kLanes) multiply<4>(table, first, values, visit);
  for (; first + kLanes < table.glyphs(); first += 2 * kLanes) multiply<2>(table, first, values, visit);
  if (first < table.glyphs()) multiply<1>(table, first, values, visit);
}

HWY_INLINE auto glyphs_from(int first) {
  return hn::Add(hn::Iota(kInts, 0), hn::Set(kInts, first));
}

GlyphScore least_product(const GlyphTable& table, const std::int32_t* biases,
                         const GlyphTable::Values& values) {
  constexpr int kShift = std::countr_one(static_cast<unsigned>(kGlyphBits));
  auto best = hn::Set(kInts, std::numeric_limits<std::int32_t>::max());
  multiply_all(table, values.data(), [&](int first, hn::Vec<Ints> products) HWY_ATTR {
    const auto costs = hn::Add(products, hn::LoadU(kInts, biases + first));
    best = hn::Min(best, hn::Or(hn::ShiftLeft<kShift>(costs), glyphs_from(first)));
  });
  const std::int32_t least = hn::GetLane(hn::MinOfLanes(kInts, best));
  return {least & kGlyphBits, static_cast<float>(least >> kShift)};
}

GlyphScore best_glyph(const GlyphTemplates& pictures, const GlyphTable::Values& samples, float swing) {
  constexpr int kAtOnce = 32;
  std::int32_t sum = 0;
  std::int32_t squares = 0;
  for (int first = 0; first < pictures.samples; first += kAtOnce) {
    for (int i = 0; i < kAtOnce; ++i) {
      sum += samples[first + i];
      squares += samples[first + i] * samples[first + i];
    }
  }
  const auto all = [&](float value) HWY_ATTR { return hn::Set(kFloats, value); };
  const auto count = static_cast<float>(pictures.samples);
  const float scale = swing / GlyphTemplates::kUnit;
  const float mean = static_cast<float>(sum) / count;
  const float stiffness = GlyphTemplates::kGainStiffness * count;
  const float spread =
      (static_cast<float>(squares) - static_cast<float>(sum) * mean) * scale * scale + stiffness;

  auto best = hn::Set(kInts, std::numeric_limits<std::int32_t>::max());
  multiply_all(pictures.centred, samples.data(), [&](int first, hn::Vec<Ints> products) HWY_ATTR {
    const auto covariance =
        hn::Max(hn::Add(hn::Mul(hn::ConvertTo(kFloats, products), all(scale / GlyphTemplates::kUnit)),
                        all(stiffness)),
                all(0));
    const auto explained =
        hn::Mul(hn::Mul(covariance, covariance), hn::LoadU(kFloats, &pictures.weights[first]));
    const auto offset = hn::Sub(hn::LoadU(kFloats, &pictures.means[first]), all(0.5F + mean * scale));
    const auto cost = hn::Add(hn::Mul(hn::Mul(offset, offset), all(GlyphTemplates::kOffsetStiffness * count)),
                              hn::Sub(all(spread), explained));
    const auto bits = hn::BitCast(kInts, hn::Max(cost, all(0)));
    best = hn::Min(best, hn::Or(hn::And(bits, hn::Set(kInts, ~kGlyphBits)), glyphs_from(first)));
  });
  const std::int32_t least = hn::GetLane(hn::MinOfLanes(kInts, best));
  return {least & kGlyphBits, std::bit_cast<float>(least & ~kGlyphBits)};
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
HWY_EXPORT(best_glyph);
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

GlyphScore best_glyph(const GlyphTemplates& pictures, const GlyphTable::Values& samples, float swing) {
  return HWY_DYNAMIC_DISPATCH(best_glyph)(pictures, samples, swing);
}

int next_guess(const GuessArrays& guesses, int taken, Sameness same) {
  return HWY_DYNAMIC_DISPATCH(next_guess)(guesses, taken, same);
}

}  // namespace beltscan
#endif
