#pragma once

#include <cstdint>
#include <span>

namespace beltscan {

// When two pictures are compared, a pair of pixels counts as at most kMismatch grey levels apart. A hidden
// pixel counts as kUnseenMismatch.
inline constexpr int kMismatch = 24;
inline constexpr int kUnseenMismatch = 2 * kMismatch / 3;

// For each pixel that is not hidden, adds to its sum the mismatch with `grey`, less kUnseenMismatch.
void add_mismatches(std::span<const std::uint8_t> pixels, const std::uint8_t* hidden, std::uint8_t grey,
                    std::int16_t* sums);

// The dot product of two rows, which must fit in 32 bits.
std::int32_t sum_of_products(std::span<const std::int16_t> one, const std::int16_t* other);

}  // namespace beltscan
