#include "core/image.h"

#include <fmt/core.h>

namespace beltscan {

void check_size(std::int64_t width, std::int64_t height) {
  if (width <= 0 || height <= 0) throw ImageError(fmt::format("the image is {} x {} pixels", width, height));
  if (width > kMaxPixels / height) {
    throw ImageError(fmt::format("the image claims {} x {} pixels; the limit is {} megapixels", width, height,
                                 kMaxPixels / 1'000'000));
  }
}

void GreyBuffer::resize(std::int64_t width, std::int64_t height) {
  check_size(width, height);
  resize_unchecked(width, height);
}

void GreyBuffer::resize_unchecked(std::int64_t width, std::int64_t height) {
  if (width * height > capacity_) {
    storage_.reset();
    capacity_ = 0;
    storage_ = std::make_unique_for_overwrite<std::uint8_t[]>(width * height);  // NOLINT(*-avoid-c-arrays)
    capacity_ = width * height;
  }
  width_ = static_cast<int>(width);
  height_ = static_cast<int>(height);
}

}  // namespace beltscan
