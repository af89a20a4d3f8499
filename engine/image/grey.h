#pragma once

#include <cstdint>
#include <span>

#include "image/image.h"

namespace beltscan {

// Rec. 601 luma, as JPEG has it, of samples of up to 16 bits.
constexpr std::uint32_t luma(std::uint32_t red, std::uint32_t green, std::uint32_t blue) {
  return (77 * red + 150 * green + 29 * blue + 128) >> 8;
}

// Transparent pixels are paper. `full` is the value of white, and of opaque.
constexpr std::uint32_t on_white(std::uint32_t grey, std::uint32_t alpha, std::uint32_t full) {
  return full - (full - grey) * alpha / full;
}

// Keeps the top eight of the bits in use: cameras store 10 or 12 bits in 16, and seldom say so.
void narrow_to_8_bits(std::span<const std::uint16_t> samples, GreyBuffer& grey);

}  // namespace beltscan
