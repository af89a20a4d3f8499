#pragma once

#include <cstdint>
#include <span>

#include "core/image.h"

namespace beltscan {

// Rec. 601 luma, as JPEG has it, of samples of up to 16 bits.
constexpr std::uint32_t luma(std::uint32_t red, std::uint32_t green, std::uint32_t blue) {
  return (77 * red + 150 * green + 29 * blue + 128) >> 8;
}

// Transparent pixels are paper, unless all of them are: a channel of zeros is padding. `full` is the value of
// white, and of opaque.
constexpr std::uint32_t on_white(std::uint32_t grey, std::uint32_t alpha, std::uint32_t full) {
  return full - (full - grey) * alpha / full;
}

// The `index`-th sample of `depth` bits, from 1 to 16, where they are packed highest bit first.
inline std::uint32_t packed_sample(const std::uint8_t* bytes, std::size_t index, int depth) {
  if (depth == 8) return bytes[index];
  const std::size_t end = (index + 1) * depth;
  std::uint32_t bits = 0;
  for (std::size_t byte = index * depth / 8; byte < (end + 7) / 8; ++byte) bits = bits << 8 | bytes[byte];
  return bits >> (7 - (end + 7) % 8) & ((1U << depth) - 1);
}

// Keeps the top eight of the bits that the bulk of the pixels use: cameras store 10 or 12 bits in 16, and
// seldom say so.
void narrow_to_8_bits(std::span<const std::uint16_t> samples, GreyBuffer& grey);

// The highest alpha counts as opaque, since its range may be narrower than its bits too.
void lay_on_white(std::span<const std::uint16_t> alphas, GreyBuffer& grey);

}  // namespace beltscan
