#include "core/follow/thumbnail.h"

#include <numeric>

namespace beltscan {
namespace {

constexpr int kLongestSide = 320;
constexpr int kCell = PartialImage::kCellSize;

}  // namespace

Thumbnail::Thumbnail(Image& frame) {
  const int shrink = (std::max(frame.width(), frame.height()) / kCell - 1) / kLongestSide + 1;
  scale_ = static_cast<float>(kCell * shrink);
  width_ = frame.width() / (kCell * shrink);
  height_ = frame.height() / (kCell * shrink);
  const PartialImage* partial = frame.partial();
  partial != nullptr ? take_means(partial->overview(), shrink)
                     : take_means(frame.all_pixels(), kCell * shrink);
  smooth();
}

void Thumbnail::take_means(const GreyView& picture, int side) {
  pixels_.resize(static_cast<std::size_t>(width_) * height_);
  const int columns = width_ * side;
  std::vector<std::uint32_t> sums(columns);
  for (int y = 0; y < height_; ++y) {
    std::ranges::fill(sums, 0);
    for (int line = 0; line < side; ++line) {
      const std::uint8_t* row = picture.row(y * side + line);
      std::uint32_t* sum = sums.data();
      for (int x = 0; x < columns; ++x) sum[x] += row[x];
    }
    for (std::ptrdiff_t x = 0; x < width_; ++x) {
      const auto first = sums.begin() + x * side;
      pixels_[y * width_ + x] =
          static_cast<std::uint8_t>(std::accumulate(first, first + side, 0U) / (side * side));
    }
  }
}

void Thumbnail::smooth() {
  const auto blend = [&](std::size_t apart) {
    const std::vector<std::uint8_t> sharp = pixels_;
    for (std::size_t i = apart; i + apart < sharp.size(); ++i)
      pixels_[i] = static_cast<std::uint8_t>((sharp[i - apart] + 2 * sharp[i] + sharp[i + apart] + 2) / 4);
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

float Thumbnail::at(Point place) const {
  const int x = static_cast<int>(place.x);
  const int y = static_cast<int>(place.y);
  const auto along = [&](int row) {
    return static_cast<float>(at(x, row)) +
           static_cast<float>(at(x + 1, row) - at(x, row)) * (place.x - static_cast<float>(x));
  };
  const float upper = along(y);
  return upper + (along(y + 1) - upper) * (place.y - static_cast<float>(y));
}

}  // namespace beltscan
