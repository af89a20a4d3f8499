#pragma once

#include <cstdint>
#include <span>

namespace beltscan {

// Grey levels. A larger difference between two pixels counts as no more, and a hidden pixel counts as less.
inline constexpr int kMismatch = 24;
inline constexpr int kUnseenMismatch = 2 * kMismatch / 3;

// Adds to each sum by how much more its pixel differs from `grey` than kUnseenMismatch, unless it is hidden.
void add_mismatches(std::span<const std::uint8_t> pixels, const std::uint8_t* hidden, std::uint8_t grey,
                    std::int16_t* sums);

// The sum must fit its type.
std::int32_t sum_of_products(std::span<const std::int16_t> one, const std::int16_t* other);

}  // namespace beltscan
