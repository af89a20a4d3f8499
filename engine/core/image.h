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
  struct Free {
    void operator()(std::uint8_t* pixels) const;
  };

  std::unique_ptr<std::uint8_t, Free> storage_;  // a vector would clear it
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

  // The same, but what has not been made yet may be only as in the overview, which costs much less.
  virtual const GreyView& sketch(const Corners& area) { return pixels(area); }

  // For an area that has been asked for before.
  const GreyView& as_it_is(const Corners& /*area*/) { return view_; }

  const GreyView& all_pixels() {
    const Point size = {static_cast<float>(width()), static_cast<float>(height())};
    return pixels({Point{}, {size.x, 0}, size, {0, size.y}});
  }

  // Null where all the pixels are there already.
  virtual PartialImage* partial() { return nullptr; }

 protected:
  GreyView view_;
};

inline constexpr int kCellSize = 8;

// An image that makes its pixels only where they are wanted, and has a small picture of itself for nothing.
class PartialImage : public Image {
 public:
  // A square of the frame, for which the overview has one pixel.
  struct Cell {
    int column;
    int row;
  };
  using CellPixels = std::array<std::uint8_t, std::size_t{kCellSize} * kCellSize>;

  [[nodiscard]] virtual GreyView overview() const = 0;
  [[nodiscard]] virtual bool has(Cell cell) const = 0;

  // Returns the whole frame's buffer, in which the cells are then valid.
  virtual const GreyView& make(std::span<const Cell> cells) = 0;

  // Gives rough pixels of scattered cells, side by side, which is quicker than to put them in the frame.
  virtual void peek(std::span<const Cell> cells, std::span<CellPixels> pixels) = 0;
};

}  // namespace beltscan
