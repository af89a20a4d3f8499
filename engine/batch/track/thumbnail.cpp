#include "batch/track/thumbnail.h"

#include <numeric>

namespace beltscan {
namespace {

constexpr int kLongestSide = 320;

}  // namespace

Thumbnail::Thumbnail(Image& frame) {
  const int shrink = (std::max(frame.width(), frame.height()) / kCellSize - 1) / kLongestSide + 1;
  scale_ = static_cast<float>(kCellSize * shrink);
  width_ = frame.width() / (kCellSize * shrink);
  height_ = frame.height() / (kCellSize * shrink);
  pixels_.resize(static_cast<std::size_t>(width_) * height_);
  take_means(frame.overview(), shrink, width_, pixels_);
  smooth();
}

void take_means(const GreyView& picture, int side, int width, std::span<std::uint8_t> means) {
  for (int y = 0; static_cast<std::size_t>(y) * width < means.size(); ++y) {
    std::uint8_t* row = &means[static_cast<std::size_t>(y) * width];
    if (side == 1) std::copy_n(picture.row(y), width, row);
    for (std::ptrdiff_t x = 0; side > 1 && x < width; ++x) {
      unsigned sum = 0;
      for (int line = 0; line < side; ++line)
        sum = std::accumulate(picture.row(y * side + line) + x * side,
                              picture.row(y * side + line) + (x + 1) * side, sum);
      row[x] = static_cast<std::uint8_t>(sum / (side * side));
    }
  }
}

void Thumbnail::smooth() {
  const auto blend = [&](std::size_t apart) {
    const std::vector<std::uint8_t> sharp = pixels_;
    const std::uint8_t* __restrict from = sharp.data();
    std::uint8_t* __restrict to = pixels_.data();
    for (std::size_t i = apart, size = sharp.size(); i + apart < size; ++i)
      to[i] = static_cast<std::uint8_t>((from[i - apart] + 2 * from[i] + from[i + apart] + 2) / 4);
  };
  const std::vector<std::uint8_t> before = pixels_;
  blend(1);
  // The rows' ends are no neighbours.
  for (std::size_t first = 0; first < pixels_.size(); first += width_) {
    pixels_[first] = before[first];
    pixels_[first + width_ - 1] = before[first + width_ - 1];
  }
  blend(width_);
}

}  // namespace beltscan
