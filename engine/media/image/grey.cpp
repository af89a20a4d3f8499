#include "media/image/grey.h"

#include <algorithm>
#include <array>
#include <bit>

namespace beltscan {

void narrow_to_8_bits(std::span<const std::uint16_t> samples, GreyBuffer& grey) {
  // Hot pixels and stuck columns are fewer than one in this many.
  constexpr std::size_t kOutliers = 100;
  // A bright label may have as few pixels, but they have equally bright neighbours in both directions.
  constexpr std::size_t kSmallestLabel = 200;
  const std::size_t width = grey.width();
  std::array<std::size_t, 17> all{};
  std::array<std::size_t, 17> in_areas{};
  for (std::size_t i = 0; i < samples.size(); ++i) {
    ++all[std::bit_width(samples[i])];
    if (i % 2 == 0 && i + 2 * width + 2 < samples.size())
      in_areas[std::bit_width(
          std::min({samples[i], samples[i + 2], samples[i + 2 * width], samples[i + width + 1]}))] += 2;
  }
  int bits = 16;
  for (std::size_t brighter = 0, in_brighter_areas = 0; bits > 8; --bits) {
    brighter += all[bits];
    in_brighter_areas += in_areas[bits];
    if (brighter * kOutliers > samples.size() || in_brighter_areas >= kSmallestLabel) break;
  }
  std::transform(samples.begin(), samples.end(), grey.row(0), [shift = bits - 8](std::uint16_t sample) {
    return static_cast<std::uint8_t>(std::min(sample >> shift, 255));
  });
}

void lay_on_white(std::span<const std::uint16_t> alphas, GreyBuffer& grey) {
  const unsigned opaque = alphas.empty() ? 0 : *std::max_element(alphas.begin(), alphas.end());
  if (opaque == 0) return;
  std::transform(alphas.begin(), alphas.end(), grey.row(0), grey.row(0), [&](unsigned alpha, unsigned value) {
    return static_cast<std::uint8_t>(on_white(value, 255 * alpha / opaque, 255));
  });
}

}  // namespace beltscan
