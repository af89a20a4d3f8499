#include "media/image/grey.h"

#include <algorithm>
#include <bit>

namespace beltscan {

void narrow_to_8_bits(std::span<const std::uint16_t> samples, GreyBuffer& grey) {
  const unsigned brightest = *std::max_element(samples.begin(), samples.end());
  const int shift = std::max(0, static_cast<int>(std::bit_width(brightest)) - 8);
  std::transform(samples.begin(), samples.end(), grey.row(0),
                 [shift](std::uint16_t sample) { return static_cast<std::uint8_t>(sample >> shift); });
}

}  // namespace beltscan
