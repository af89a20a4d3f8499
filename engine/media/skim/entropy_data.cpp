#include "media/skim/entropy_data.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "media/skim/entropy_data.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Copies from `next` on without stuffed zeros, until a marker or at least `stop`, which is before `end`. It
// may write a vector more than it copies.
void unstuff(const std::uint8_t*& next, const std::uint8_t* stop, const std::uint8_t* end,
             std::uint8_t*& target) {
  const hn::ScalableTag<std::uint8_t> bytes;
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(bytes));
  const std::uint8_t* from = next;
  std::uint8_t* to = target;
  while (from < stop) {
    if (end - from > lanes) {
      const auto vector = hn::LoadU(bytes, from);
      hn::StoreU(vector, bytes, to);
      const std::ptrdiff_t mark = hn::FindFirstTrue(bytes, hn::Eq(vector, hn::Set(bytes, 0xFF)));
      if (mark < 0) {
        from += lanes;
        to += lanes;
        continue;
      }
      from += mark;
      to += mark;
    }
    const bool is_mark = *from == 0xFF;
    if (is_mark && from[1] != 0) break;
    *to++ = *from;
    from += is_mark ? 2 : 1;
  }
  next = from;
  target = to;
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(unstuff);

bool EntropyData::assign(Bytes scan) {
  constexpr std::size_t kMaxBytes = std::size_t{1} << 27;  // positions are counted in bits, in 31 bits
  // The buffer grows by steps, with the frame and not with `scan`, which may hold a whole video.
  constexpr std::ptrdiff_t kStep = 1 << 16;
  constexpr std::size_t kUsualBytes = 1 << 20;
  constexpr std::uint8_t kFirstRestart = 0xD0;
  constexpr std::uint8_t kEndOfImage = 0xD9;
  const std::uint8_t* next = scan.data();
  const std::uint8_t* end = next + std::min(scan.size(), kMaxBytes);
  segments_.assign(1, 0);
  for (std::size_t size = 0; end - next >= 2;) {
    bytes_.make_room(std::max(size, std::min(scan.size(), kUsualBytes)) + kStep + 2 * kSlackBytes, size);
    const std::uint8_t* stop = next + std::min(kStep, end - next - 1);
    std::uint8_t* target = &bytes_[size];
    HWY_DYNAMIC_DISPATCH(unstuff)(next, stop, end, target);
    size = target - bytes_.data();
    if (next >= stop) continue;
    const std::uint8_t marker = next[1];
    next += 2;
    const bool is_next_restart = marker == kFirstRestart + (segments_.size() - 1) % 8;
    segments_.push_back(static_cast<std::uint32_t>(8 * size));
    if (is_next_restart) continue;
    std::fill_n(target, kSlackBytes, 0);
    consumed_ = next - scan.data();
    return marker == kEndOfImage;
  }
  return false;
}

}  // namespace beltscan
#endif
