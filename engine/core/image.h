#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "beltscan/decoder.h"
#include "beltscan/error.h"
#include "core/byte_buffer.h"

namespace beltscan {

using Bytes = std::span<const std::uint8_t>;

// Says why a file gave no pixels. The readers turn it into a result with Status::kError.
class ImageError : public Error {
 public:
  using Error::Error;
};

// Throws ImageError for a size that is empty or past kMaxPixels.
void check_size(std::int64_t width, std::int64_t height);

// Grey pixels whose memory is kept from frame to frame.
class GreyBuffer {
 public:
  // Leaves the pixels undefined. Throws as check_size does.
  void resize(std::int64_t width, std::int64_t height);
  // Resizes without the check. It is for a size that was checked before padding was added.
  void resize_unchecked(std::int64_t width, std::int64_t height);

  [[nodiscard]] std::uint8_t* row(int y) { return storage_.data() + static_cast<std::ptrdiff_t>(y) * width_; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] GreyView view() const { return {storage_.data(), width_, height_, width_}; }

 private:
  ByteBuffer storage_;
  int width_ = 0;
  int height_ = 0;
};

inline constexpr int kCellSize = 8;

// A square of 8 x 8 pixels. A frame's overview has one pixel for each cell.
struct Cell {
  int column;
  int row;
};
using CellPixels = std::array<std::uint8_t, std::size_t{kCellSize} * kCellSize>;

// A frame's pixels, and its overview at an eighth of the size. In this class all the pixels are there
// already. A derived class may decompress them only when they are asked for.
class Image {
 public:
  explicit Image(const GreyView& view = {}) : view_(view) {}
  Image(const Image&) = delete;
  Image& operator=(const Image&) = delete;
  virtual ~Image() = default;

  [[nodiscard]] int width() const { return view_.width; }
  [[nodiscard]] int height() const { return view_.height; }

  // The mean grey of each cell, including the cells that the frame's edges cut.
  virtual GreyView overview();

  // Returns the whole frame's buffer, in which at least `area` and the pixels that touch it are valid.
  virtual const GreyView& pixels(const Corners& /*area*/) { return view_; }

  // Works like `pixels`, but what has not been decompressed yet may be filled in from the overview, which
  // costs much less.
  virtual const GreyView& sketch(const Corners& area) { return pixels(area); }

  // Works like `pixels`, for an area that has been asked for before.
  const GreyView& as_it_is(const Corners& /*area*/) { return view_; }

  // Returns the whole frame's buffer, in which at least these cells are valid.
  virtual const GreyView& make(std::span<const Cell> /*cells*/) { return view_; }

  const GreyView& all_pixels() {
    const Point size = {static_cast<float>(width()), static_cast<float>(height())};
    return pixels({Point{}, {size.x, 0}, size, {0, size.y}});
  }

  // Copies the pixels of scattered cells into `pixels`. They may be approximate, if that is quicker. The
  // cells must lie wholly in the frame.
  virtual void peek(std::span<const Cell> cells, std::span<CellPixels> pixels);

  // Whether pixels are decompressed only on demand, and whether those of one cell are there already.
  [[nodiscard]] virtual bool is_lazy() const { return false; }
  [[nodiscard]] virtual bool has(Cell /*cell*/) const { return true; }

 protected:
  GreyView view_;

 private:
  GreyBuffer means_;
};

}  // namespace beltscan
