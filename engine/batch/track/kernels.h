#pragma once

#include <cstdint>
#include <span>

namespace beltscan {

// When two pictures are compared, a pair of pixels counts as at most kMismatch grey levels apart. A hidden
// pixel counts as kUnseenMismatch.
inline constexpr int kMismatch = 24;
inline constexpr int kUnseenMismatch = 2 * kMismatch / 3;

inline constexpr std::int16_t kHiddenPixel = -1;
inline constexpr int kStepsAtOnce = 16;

// A grey that is looked for in a row of pixels, from the column `first` on.
struct SoughtGrey {
  const std::int16_t* row;
  int first;
  std::int16_t grey;
};

// Sets `sums[i]` to the sum of the mismatches of all the greys with their columns `first + i`. Each row has
// `width` pixels between two margins of kStepsAtOnce hidden ones, and what lies beyond counts as hidden too.
// The size of `sums` is a multiple of kStepsAtOnce.
void sum_mismatches(std::span<const SoughtGrey> greys, int width, std::span<std::int16_t> sums);

// The dot product of two rows, which must fit in 32 bits.
std::int32_t sum_of_products(std::span<const std::int16_t> one, const std::int16_t* other);

}  // namespace beltscan
