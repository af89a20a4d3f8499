#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "beltscan/options.h"
#include "beltscan/result.h"

namespace beltscan {

// Larger images are refused before anything is allocated.
inline constexpr std::int64_t kMaxPixels = std::int64_t{1} << 28;

// 8-bit grey pixels that the caller owns; 0 is black.
struct GreyView {
  const std::uint8_t* pixels = nullptr;
  int width = 0;
  int height = 0;
  std::ptrdiff_t stride = 0;  // bytes from one row to the next, at least `width`

  [[nodiscard]] const std::uint8_t* row(int y) const { return pixels + y * stride; }
};

// Pixels of any other layout, which the caller owns.
struct PixelView {
  const void* pixels = nullptr;  // the first sample of the top left pixel
  int width = 0;
  int height = 0;
  // Grey; grey and alpha; red, green and blue; or those and alpha. A first or a fourth of four channels that
  // is the same everywhere is padding.
  int channels = 1;
  int bits = 8;  // or 16, of which the top eight that the bulk of the pixels use are kept
  // Bytes from one to the next. Any may be negative, as that of the channels is for blue, green and red.
  std::ptrdiff_t row_stride = 0;
  std::ptrdiff_t pixel_stride = 1;
  std::ptrdiff_t channel_stride = 1;
  std::endian byte_order = std::endian::native;
};

// Reads the symbols in one frame at a time, and keeps its buffers from frame to frame. Use one a thread.
// Bad input gives a result with Status::kError, never an exception.
class Decoder {
 public:
  explicit Decoder(const DecodeOptions& options = {});
  Decoder(Decoder&&) noexcept;
  Decoder& operator=(Decoder&&) noexcept;
  ~Decoder();

  FrameResult decode(const GreyView& frame);

  // The rest of this class needs more than beltscan::core.

  // The bytes of an image file, recognised by content. Of several pages, this reads the first, and says so in
  // `detail`.
  FrameResult decode(std::span<const std::uint8_t> encoded);

  // Makes them grey as it does an image file's, unless they can be read where they are.
  FrameResult decode_pixels(const PixelView& frame);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace beltscan
