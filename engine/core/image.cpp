#include "core/image.h"

#include <fmt/core.h>

#include <cstring>

#include "core/locate/kernels.h"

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
  storage_.make_room(width * height);
  width_ = static_cast<int>(width);
  height_ = static_cast<int>(height);
}

GreyView Image::overview() {
  if (means_.width() > 0) return means_.view();
  means_.resize((width() - 1) / kCellSize + 1, (height() - 1) / kCellSize + 1);
  for (int row = 0; row < means_.height(); ++row) {
    const int rows = std::min(kCellSize, height() - row * kCellSize);
    const int whole = rows == kCellSize ? width() / kCellSize : 0;
    cell_means(view_.row(row * kCellSize), view_.stride, whole, means_.row(row));
    for (int column = whole; column < means_.width(); ++column) {
      const int columns = std::min(kCellSize, width() - column * kCellSize);
      int sum = 0;
      for (int y = 0; y < rows; ++y) {
        for (int x = 0; x < columns; ++x) sum += view_.row(row * kCellSize + y)[column * kCellSize + x];
      }
      means_.row(row)[column] = static_cast<std::uint8_t>(sum / (rows * columns));
    }
  }
  return means_.view();
}

void Image::peek(std::span<const Cell> cells, std::span<CellPixels> pixels) {
  for (std::size_t index = 0; index < cells.size(); ++index) {
    const std::uint8_t* source =
        view_.row(cells[index].row * kCellSize) + std::ptrdiff_t{cells[index].column} * kCellSize;
    for (std::ptrdiff_t y = 0; y < kCellSize; ++y)
      std::memcpy(&pixels[index][y * kCellSize], source + y * view_.stride, kCellSize);
  }
}

}  // namespace beltscan
