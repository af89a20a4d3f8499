#include "batch/track/kernels.h"

#include <algorithm>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "batch/track/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void sum_mismatches(std::span<const SoughtGrey> greys, int width, std::span<std::int16_t> sums) {
  const hn::CappedTag<std::int16_t, kStepsAtOnce> words;
  for (int step = 0; step < std::ssize(sums); step += static_cast<int>(hn::Lanes(words))) {
    auto sum = hn::Zero(words);
    for (const SoughtGrey& sought : greys) {
      const auto pixels =
          hn::LoadU(words, sought.row + std::clamp(sought.first + step, -kStepsAtOnce, width));
      const auto mismatches =
          hn::Min(hn::Abs(hn::Sub(pixels, hn::Set(words, sought.grey))), hn::Set(words, kMismatch));
      const auto is_hidden = hn::Eq(pixels, hn::Set(words, kHiddenPixel));
      sum = hn::Add(sum, hn::IfThenElse(is_hidden, hn::Set(words, kUnseenMismatch), mismatches));
    }
    hn::StoreU(sum, words, &sums[step]);
  }
}

// In whole numbers, so that the compiler makes vectors of it.
std::int32_t sum_of_products(std::span<const std::int16_t> one, const std::int16_t* other) {
  return std::inner_product(one.begin(), one.end(), other, 0);
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(sum_mismatches);
HWY_EXPORT(sum_of_products);

std::int32_t sum_of_products(std::span<const std::int16_t> one, const std::int16_t* other) {
  return HWY_DYNAMIC_DISPATCH(sum_of_products)(one, other);
}

void sum_mismatches(std::span<const SoughtGrey> greys, int width, std::span<std::int16_t> sums) {
  HWY_DYNAMIC_DISPATCH(sum_mismatches)(greys, width, sums);
}

}  // namespace beltscan
#endif
