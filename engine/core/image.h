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

inline constexpr int kCellSize = 8;

// A square of a frame, for which its overview has one pixel.
struct Cell {
  int column;
  int row;
};
using CellPixels = std::array<std::uint8_t, std::size_t{kCellSize} * kCellSize>;

// A frame's pixels, and a small picture of it. In this class all the pixels are there already. A derived
// class may make them only when somebody asks for them.
class Image {
 public:
  explicit Image(const GreyView& view = {}) : view_(view) {}
  Image(const Image&) = delete;
  Image& operator=(const Image&) = delete;
  virtual ~Image() = default;

  [[nodiscard]] int width() const { return view_.width; }
  [[nodiscard]] int height() const { return view_.height; }

  // The mean of each cell, also of those that the frame's edges cut.
  virtual GreyView overview();

  // The whole frame's buffer, in which `area` and the pixels that touch it are valid.
  virtual const GreyView& pixels(const Corners& /*area*/) { return view_; }

  // The same, but what has not been made yet may be only as in the overview, which costs much less.
  virtual const GreyView& sketch(const Corners& area) { return pixels(area); }

  // For an area that has been asked for before.
  const GreyView& as_it_is(const Corners& /*area*/) { return view_; }

  // The whole frame's buffer, in which these cells are valid.
  virtual const GreyView& make(std::span<const Cell> /*cells*/) { return view_; }

  const GreyView& all_pixels() {
    const Point size = {static_cast<float>(width()), static_cast<float>(height())};
    return pixels({Point{}, {size.x, 0}, size, {0, size.y}});
  }

  // Gives the pixels of scattered cells side by side. They may be rough, if that is quicker than to make
  // them. The cells lie wholly in the frame.
  virtual void peek(std::span<const Cell> cells, std::span<CellPixels> pixels);

  // Whether some pixels are made only on demand, and whether those of a cell are there.
  [[nodiscard]] virtual bool is_lazy() const { return false; }
  [[nodiscard]] virtual bool has(Cell /*cell*/) const { return true; }

 protected:
  GreyView view_;

 private:
  GreyBuffer means_;
};

}  // namespace beltscan
