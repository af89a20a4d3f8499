#include "core/image.h"

#include <fmt/core.h>
#include <sys/mman.h>

#include <cstdlib>

namespace beltscan {

void check_size(std::int64_t width, std::int64_t height) {
  if (width <= 0 || height <= 0) throw ImageError(fmt::format("the image is {} x {} pixels", width, height));
  if (width > kMaxPixels / height) {
    throw ImageError(fmt::format("the image claims {} x {} pixels; the limit is {} megapixels", width, height,
                                 kMaxPixels / 1'000'000));
  }
}

void GreyBuffer::Free::operator()(std::uint8_t* pixels) const {
  std::free(pixels);
}

void GreyBuffer::resize(std::int64_t width, std::int64_t height) {
  check_size(width, height);
  resize_unchecked(width, height);
}

void GreyBuffer::resize_unchecked(std::int64_t width, std::int64_t height) {
  if (width * height > capacity_) {
    storage_.reset();
    capacity_ = 0;
    // A slanted line touches a new page every other row, and a frame has more of those than the processor
    // keeps.
    constexpr std::int64_t kHugePage = 2 << 20;
    const bool is_large = width * height >= kHugePage / 4;
    const std::int64_t size =
        is_large ? (width * height + kHugePage - 1) / kHugePage * kHugePage : width * height;
    storage_.reset(
        static_cast<std::uint8_t*>(is_large ? std::aligned_alloc(kHugePage, size) : std::malloc(size)));
    if (!storage_) throw std::bad_alloc();
    if (is_large) ::madvise(storage_.get(), size, MADV_HUGEPAGE);
    capacity_ = size;
  }
  width_ = static_cast<int>(width);
  height_ = static_cast<int>(height);
}

}  // namespace beltscan
