#include "batch/track/kernels.h"

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "batch/track/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class Words>
HWY_INLINE void add_mismatches_at(Words words, const std::uint8_t* pixels, const std::uint8_t* hidden,
                                  std::uint8_t grey, std::int16_t* sums) {
  const hn::Rebind<std::uint8_t, Words> bytes;
  const auto difference = hn::Sub(hn::PromoteTo(words, hn::LoadU(bytes, pixels)), hn::Set(words, grey));
  const auto excess =
      hn::Sub(hn::Min(hn::Abs(difference), hn::Set(words, kMismatch)), hn::Set(words, kUnseenMismatch));
  const auto is_seen = hn::Eq(hn::PromoteTo(words, hn::LoadU(bytes, hidden)), hn::Zero(words));
  hn::StoreU(hn::Add(hn::LoadU(words, sums), hn::IfThenElseZero(is_seen, excess)), words, sums);
}

void add_mismatches(std::span<const std::uint8_t> pixels, const std::uint8_t* hidden, std::uint8_t grey,
                    std::int16_t* sums) {
  std::size_t done = 0;
  const auto add_with = [&](auto words) HWY_ATTR {
    for (; done + hn::Lanes(words) <= pixels.size(); done += hn::Lanes(words))
      add_mismatches_at(words, &pixels[done], hidden + done, grey, sums + done);
  };
  add_with(hn::ScalableTag<std::int16_t>());
  add_with(hn::CappedTag<std::int16_t, 4>());
  add_with(hn::CappedTag<std::int16_t, 1>());
}

// In whole numbers, so that the compiler makes vectors of it.
std::int32_t sum_of_products(std::span<const std::int16_t> one, const std::int16_t* other) {
  return std::inner_product(one.begin(), one.end(), other, 0);
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(add_mismatches);
HWY_EXPORT(sum_of_products);

std::int32_t sum_of_products(std::span<const std::int16_t> one, const std::int16_t* other) {
  return HWY_DYNAMIC_DISPATCH(sum_of_products)(one, other);
}

void add_mismatches(std::span<const std::uint8_t> pixels, const std::uint8_t* hidden, std::uint8_t grey,
                    std::int16_t* sums) {
  HWY_DYNAMIC_DISPATCH(add_mismatches)(pixels, hidden, grey, sums);
}

}  // namespace beltscan
#endif
