#pragma once

#include <vector>

#include "core/image.h"
#include "core/quad_point.h"

namespace beltscan {

// Shrinks a picture by `side`, into rows of `width` means.
void take_means(const GreyView& picture, int side, int width, std::span<std::uint8_t> means);

// A frame at an eighth of its size or less, smoothed so that it can be compared between its pixels.
class Thumbnail {
 public:
  Thumbnail() = default;
  explicit Thumbnail(Image& frame);

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] float scale() const { return scale_; }  // the frame's pixels in one of its own
  [[nodiscard]] const std::uint8_t* row(int y) const {
    return &pixels_[static_cast<std::size_t>(y) * width_];
  }
  [[nodiscard]] int at(int x, int y) const { return row(y)[x]; }

  [[nodiscard]] int brightest() const { return pixels_.empty() ? 0 : std::ranges::max(pixels_); }

  [[nodiscard]] QuadWhole holds(QuadPoint places) const {
    return (places.x >= 0) & (places.y >= 0) & (places.x < static_cast<float>(width_ - 1)) &
           (places.y < static_cast<float>(height_ - 1));
  }
  // Interpolates between pixels. The thumbnail must hold the places.
  [[nodiscard]] Quad at(QuadPoint places) const {
    const QuadWhole x = wholes_of(places.x);
    const QuadWhole y = wholes_of(places.y);
    return interpolate(pixels_.data(), y * width_ + x, y * width_ + x + width_,
                       {places.x - floats_of(x), places.y - floats_of(y)});
  }

 private:
  void smooth();

  std::vector<std::uint8_t> pixels_;
  int width_ = 0;
  int height_ = 0;
  float scale_ = kCellSize;
};

}  // namespace beltscan
