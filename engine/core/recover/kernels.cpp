#include "core/recover/kernels.h"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/recover/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

GlyphScore best_glyph(const GlyphPictures& pictures, const float* samples, Stiffness stiffness) {
  constexpr int kBlock = GlyphPictures::kBlock;
  const hn::CappedTag<float, kBlock> floats;
  const auto all = [&](float value) HWY_ATTR { return hn::Set(floats, value); };
  float sum = 0;
  float squares = 0;
  for (int i = 0; i < pictures.samples; ++i) {
    sum += samples[i];
    squares += samples[i] * samples[i];
  }
  const float mean = sum / static_cast<float>(pictures.samples);

  const auto worst = all(std::numeric_limits<float>::max());
  auto best_cost = worst;
  auto best_index = worst;
  for (int first = 0; first < pictures.count; first += static_cast<int>(hn::Lanes(floats))) {
    const float* picture = &pictures.centred[first / kBlock * kBlock * pictures.samples + first % kBlock];
    auto covariance = all(stiffness.gain);
    for (int i = 0; i < pictures.samples; ++i, picture += kBlock) {
      covariance = hn::Add(covariance, hn::Mul(hn::LoadU(floats, picture), all(samples[i])));
    }
    covariance = hn::Max(covariance, hn::Zero(floats));
    const auto explained =
        hn::Div(hn::Mul(covariance, covariance),
                hn::Add(hn::LoadU(floats, &pictures.variances[first]), all(stiffness.gain)));
    const auto offset = hn::Sub(hn::LoadU(floats, &pictures.means[first]), all(mean));
    const auto cost = hn::Sub(hn::Mul(hn::Mul(offset, offset), all(stiffness.offset)), explained);
    const auto index = hn::Iota(floats, static_cast<float>(first));
    const auto is_better =
        hn::And(hn::Lt(cost, best_cost), hn::Lt(index, all(static_cast<float>(pictures.count))));
    best_cost = hn::IfThenElse(is_better, cost, best_cost);
    best_index = hn::IfThenElse(is_better, index, best_index);
  }
  const auto least = hn::MinOfLanes(floats, best_cost);
  const float index =
      hn::GetLane(hn::MinOfLanes(floats, hn::IfThenElse(hn::Eq(best_cost, least), best_index, worst)));
  return {static_cast<int>(index), squares - sum * mean + stiffness.gain + hn::GetLane(least)};
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(best_glyph);

GlyphScore best_glyph(const GlyphPictures& pictures, const float* samples, Stiffness stiffness) {
  return HWY_DYNAMIC_DISPATCH(best_glyph)(pictures, samples, stiffness);
}

}  // namespace beltscan
#endif
