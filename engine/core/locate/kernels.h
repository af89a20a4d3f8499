#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace beltscan {

inline constexpr int kTileSize = 16;

// The upper rows of the 2x2 squares that a tile's gradients come from. Half the rows are enough; odd and even
// ones both occur, or bars two pixels thick could fall between them.
inline constexpr std::array<int, 8> kGradientRows = {0, 2, 4, 6, 7, 9, 11, 13};
inline constexpr int kGradientsPerTile = (kTileSize - 1) * static_cast<int>(kGradientRows.size());

// A tile's structure tensor, from the differences along the two diagonals of each 2x2 square.
struct TileTensor {
  std::int32_t falling;  // sum of (bottom right - top left) squared
  std::int32_t rising;   // sum of (top right - bottom left) squared
  std::int32_t product;
};

// Computes the tensors of `count` whole tiles that lie side by side.
void tile_tensors(const std::uint8_t* top_left, std::ptrdiff_t stride, int count, TileTensor* tensors);

// Computes the tensor of each cell from all its 2x2 squares. The 8 x 8 pixels of a cell follow each other in
// memory, and so do the cells. It reads 9 bytes past their end.
void cell_tensors(const std::uint8_t* pixels, std::span<TileTensor> tensors);

inline constexpr int kCutLength = 32;
inline constexpr int kMaxCutRows = 8;

// Says how one row of a cut differs from the next.
struct RowPair {
  float slope;  // the mean square slope along the two rows
  float shift;  // samples by which the bars move
  float rest;   // the mean square change that neither the shift nor fading explains
};

// Compares each of `rows` rows of kCutLength grey levels with the next, so there is one pair fewer than rows.
void compare_rows(const float* values, int rows, RowPair* pairs);

// Halves a picture. Each of the `width` x `height` results is the rounded mean of a 2x2 square.
void halve_area(const std::uint8_t* source, std::ptrdiff_t stride, int width, int height,
                std::uint8_t* result, std::ptrdiff_t result_stride);

// The rounded means of `count` squares of 8 x 8 pixels, side by side.
void cell_means(const std::uint8_t* top_left, std::ptrdiff_t stride, int count, std::uint8_t* means);

// The rounded means of two rows.
void average_rows(const std::uint8_t* upper, const std::uint8_t* lower, int count, std::uint8_t* result);

}  // namespace beltscan
