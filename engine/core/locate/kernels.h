#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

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

// For `count` whole tiles side by side.
void tile_tensors(const std::uint8_t* top_left, std::ptrdiff_t stride, int count, TileTensor* tensors);

// Each of the `count` results is the rounded mean of a 2x2 square.
void halve_rows(const std::uint8_t* upper, const std::uint8_t* lower, int count, std::uint8_t* result);

}  // namespace beltscan
