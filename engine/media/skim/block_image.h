#pragma once

#include <vector>

#include "core/image.h"

namespace beltscan {

// Keeps track of which blocks of a JPEG are decompressed, and decompresses those that an area needs.
class BlockImage : public Image {
 public:
  const GreyView& pixels(const Corners& area) override;
  const GreyView& sketch(const Corners& area) override;
  [[nodiscard]] bool is_lazy() const override { return true; }
  const GreyView& make(std::span<const Cell> cells) override;

  [[nodiscard]] bool has(Cell cell) const override {
    return (asked_[word_of(cell)] >> cell.column % 64 & 1) != 0;
  }

 protected:
  void start_frame(std::uint8_t* pixels, int width, int height, std::ptrdiff_t stride);
  [[nodiscard]] std::uint8_t* top_left_of(Cell cell) const {
    return pixels_ + (cell.row * view_.stride + cell.column) * kCellSize;
  }

 private:
  virtual void make_blocks(std::span<const Cell> cells) = 0;

  [[nodiscard]] std::size_t word_of(Cell cell) const {
    return static_cast<std::size_t>(cell.row) * words_ + cell.column / 64;
  }
  template <typename Visit>
  void for_each_missing(const Corners& area, const std::vector<std::uint64_t>& present, const Visit& visit);
  void request(Cell cell) {
    asked_[word_of(cell)] |= std::uint64_t{1} << cell.column % 64;
    sketched_[word_of(cell)] |= std::uint64_t{1} << cell.column % 64;
    waiting_.push_back(cell);
  }
  const GreyView& fetch();

  std::uint8_t* pixels_ = nullptr;
  int columns_ = 0;
  int rows_ = 0;
  int words_ = 0;                        // in a row
  std::vector<std::uint64_t> asked_;     // a bit for each block
  std::vector<std::uint64_t> sketched_;  // a bit for each block that is sketched or decompressed
  std::vector<Cell> waiting_;
};

}  // namespace beltscan
