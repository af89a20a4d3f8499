#include "media/image/pixels.h"

#include <vector>

#include "media/image/grey.h"

namespace beltscan {
namespace {

// Calls `take` with the grey and the last sample of each pixel, row by row.
template <typename Read, typename Take>
void visit_pixels(PixelView frame, const Read& read, Take take) {
  const std::ptrdiff_t next = frame.channel_stride;
  const std::ptrdiff_t last = (frame.channels - 1) * next;
  for (int y = 0; y < frame.height; ++y) {
    const std::uint8_t* row = static_cast<const std::uint8_t*>(frame.pixels) + y * frame.row_stride;
    for (int x = 0; x < frame.width; ++x) {
      const std::uint8_t* pixel = row + x * frame.pixel_stride;
      take(frame.channels < 3 ? read(pixel) : luma(read(pixel), read(pixel + next), read(pixel + 2 * next)),
           read(pixel + last));
    }
  }
}

void convert_8_bits(const PixelView& frame, bool has_alpha, GreyBuffer& grey) {
  visit_pixels(
      frame, [](const std::uint8_t* sample) -> std::uint32_t { return *sample; },
      [to = grey.row(0), has_alpha](std::uint32_t value, std::uint32_t alpha) mutable {
        *to++ = static_cast<std::uint8_t>(has_alpha ? on_white(value, alpha, 255) : value);
      });
}

void convert_16_bits(const PixelView& frame, bool has_alpha, GreyBuffer& grey) {
  std::vector<std::uint16_t> values(static_cast<std::size_t>(frame.width) * frame.height);
  std::vector<std::uint16_t> alphas(has_alpha ? values.size() : 0);
  const int high = frame.byte_order == std::endian::big ? 0 : 1;
  visit_pixels(
      frame,
      [high](const std::uint8_t* sample) -> std::uint32_t { return sample[high] << 8 | sample[1 - high]; },
      [&, at = std::size_t{0}](std::uint32_t value, std::uint32_t alpha) mutable {
        if (has_alpha) alphas[at] = static_cast<std::uint16_t>(alpha);
        values[at++] = static_cast<std::uint16_t>(value);
      });
  narrow_to_8_bits(values, grey);
  lay_on_white(alphas, grey);
}

// Whether a channel has the same sample in every pixel. It stops at the first that differs.
bool is_uniform(const PixelView& frame, int channel) {
  const auto* first = static_cast<const std::uint8_t*>(frame.pixels) + channel * frame.channel_stride;
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) {
      const std::uint8_t* sample = first + y * frame.row_stride + x * frame.pixel_stride;
      if (sample[0] != first[0] || (frame.bits == 16 && sample[1] != first[1])) return false;
    }
  }
  return true;
}

// A channel that is the same everywhere is padding, or an alpha that hides nothing. That comes first in ARGB,
// and where BGRA has been reversed.
PixelView without_padding(PixelView frame) {
  if (frame.channels % 2 != 0) return frame;
  if (is_uniform(frame, frame.channels - 1)) {
    --frame.channels;
  } else if (frame.channels == 4 && is_uniform(frame, 0) && !is_uniform(frame, 1)) {
    --frame.channels;
    frame.pixels = static_cast<const std::uint8_t*>(frame.pixels) + frame.channel_stride;
  }
  return frame;
}

}  // namespace

GreyView grey_of(const PixelView& frame, GreyBuffer& grey) {
  check_size(frame.width, frame.height);
  if (frame.pixels == nullptr) throw ImageError("the image has no pixels");
  if (frame.channels < 1 || frame.channels > 4) throw ImageError("an image has from 1 to 4 channels");
  if (frame.bits != 8 && frame.bits != 16) throw ImageError("an image's samples have 8 or 16 bits");
  if (frame.channels == 1 && frame.bits == 8 && frame.pixel_stride == 1 && frame.row_stride >= frame.width)
    return {static_cast<const std::uint8_t*>(frame.pixels), frame.width, frame.height, frame.row_stride};
  grey.resize(frame.width, frame.height);
  const PixelView own = without_padding(frame);
  (own.bits == 8 ? convert_8_bits : convert_16_bits)(own, own.channels % 2 == 0, grey);
  return grey.view();
}

}  // namespace beltscan
