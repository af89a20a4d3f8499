#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "beltscan/decoder.h"
#include "beltscan/error.h"

namespace beltscan {

using Bytes = std::span<const std::uint8_t>;

// Why a file gave no pixels.
class ImageError : public Error {
 public:
  using Error::Error;
};

// Throws ImageError for a size that is empty or past kMaxPixels.
void check_size(std::int64_t width, std::int64_t height);

// Grey pixels whose memory is kept from frame to frame.
class GreyBuffer {
 public:
  // The pixels are then undefined. Throws as check_size does.
  void resize(std::int64_t width, std::int64_t height);
  // For a size that was checked before padding was added.
  void resize_unchecked(std::int64_t width, std::int64_t height);

  [[nodiscard]] std::uint8_t* row(int y) { return storage_.get() + static_cast<std::ptrdiff_t>(y) * width_; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] GreyView view() const { return {storage_.get(), width_, height_, width_}; }

 private:
  std::unique_ptr<std::uint8_t[]> storage_;  // NOLINT(*-avoid-c-arrays): a vector would clear it
  std::int64_t capacity_ = 0;
  int width_ = 0;
  int height_ = 0;
};

class PartialImage;

// A frame whose pixels may be made only when somebody asks for them.
class Image {
 public:
  explicit Image(const GreyView& view = {}) : view_(view) {}
  Image(const Image&) = delete;
  Image& operator=(const Image&) = delete;
  virtual ~Image() = default;

  [[nodiscard]] int width() const { return view_.width; }
  [[nodiscard]] int height() const { return view_.height; }

  // The whole frame's buffer, in which `area` and the pixels that touch it are valid.
  virtual const GreyView& pixels(const Corners& /*area*/) { return view_; }

  const GreyView& all_pixels() {
    const Point size = {static_cast<float>(width()), static_cast<float>(height())};
    return pixels({Point{}, {size.x, 0}, size, {0, size.y}});
  }

  // Null where all the pixels are there already.
  virtual PartialImage* partial() { return nullptr; }

 protected:
  GreyView view_;
};

// An image that makes its pixels only where they are wanted, and has a small picture of itself for nothing.
class PartialImage : public Image {
 public:
  static constexpr int kOverviewScale = 8;

  [[nodiscard]] virtual GreyView overview() const = 0;

  // Whether the pixels that one pixel of the overview stands for are made.
  [[nodiscard]] virtual bool has(int column, int row) const = 0;

  // Each makes pixels, and returns the frame's buffer: those that may be stripes, and then all that is
  // lively.
  virtual const GreyView& make_stripes() = 0;
  virtual const GreyView& make_lively() = 0;
  [[nodiscard]] virtual std::size_t lively_tiles() const = 0;
};

}  // namespace beltscan
