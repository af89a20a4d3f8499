// Included once for each instruction set, after <hwy/highway.h>.
#if defined(BELTSCAN_COMPRESS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BELTSCAN_COMPRESS_INL_H
#undef BELTSCAN_COMPRESS_INL_H
#else
#define BELTSCAN_COMPRESS_INL_H
#endif

#include <array>
#include <bit>

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {

// Stores the 32-bit lanes that `mask` selects, and returns how many those are. It may write up to a whole
// vector. Below AVX-512, Highway 1.0's own function for this copies its table to the stack at every call.
template <class Tag>
HWY_INLINE std::size_t store_where(Tag tag, hwy::HWY_NAMESPACE::Vec<Tag> values,
                                   hwy::HWY_NAMESPACE::Mask<Tag> mask,
                                   hwy::HWY_NAMESPACE::TFromD<Tag>* target) {
  namespace hn = hwy::HWY_NAMESPACE;
  if constexpr (hn::MaxLanes(Tag()) > 8) {
    hn::StoreU(hn::Compress(values, mask), tag, target);
    return hn::CountTrue(tag, mask);
  } else {
    static constexpr auto kOrders = [] {
      std::array<std::array<std::int32_t, 8>, 256> orders{};
      for (unsigned bits = 0; bits < orders.size(); ++bits) {
        for (unsigned left = bits, place = 0; left != 0; left &= left - 1)
          orders[bits][place++] = std::countr_zero(left);
      }
      return orders;
    }();
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(tag, mask, bits.data());
    hn::StoreU(hn::TableLookupLanes(values, hn::SetTableIndices(tag, kOrders[bits[0]].data())), tag, target);
    return std::popcount(bits[0]);
  }
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
