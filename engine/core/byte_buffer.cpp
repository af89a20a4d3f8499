#include "core/byte_buffer.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace beltscan {

void ByteBuffer::Free::operator()(std::uint8_t* bytes) const {
  std::free(bytes);
}

void ByteBuffer::make_room(std::int64_t size) {
  if (size <= capacity_) return;
  bytes_.reset();
  capacity_ = 0;
  // On AMD processors, the system copies a file several times more slowly to 16 bytes past the start of a
  // page, which is where malloc puts large blocks.
  constexpr std::int64_t kCacheLine = 64;
  // A slanted line touches a new page every other row, and a frame has more pages than the processor's TLB
  // holds. So large buffers use huge pages.
  constexpr std::int64_t kHugePage = 2 << 20;
  const std::int64_t alignment = size >= kHugePage / 4 ? kHugePage : kCacheLine;
  const std::int64_t capacity = (size + alignment - 1) / alignment * alignment;
  bytes_.reset(static_cast<std::uint8_t*>(std::aligned_alloc(alignment, capacity)));
  if (!bytes_) throw std::bad_alloc();
  if (alignment == kHugePage) ::madvise(bytes_.get(), capacity, MADV_HUGEPAGE);
  capacity_ = capacity;
}

}  // namespace beltscan
