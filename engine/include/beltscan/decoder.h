#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "beltscan/options.h"
#include "beltscan/result.h"

// Reading one frame at a time. For many files, see batch.h.
namespace beltscan {

// The most pixels that a frame may have. A larger image is refused before any memory is taken for it.
inline constexpr std::int64_t kMaxPixels = std::int64_t{1} << 28;

// A view of 8-bit grey pixels, in which 0 is black. The caller owns the pixels, and they are never changed.
struct GreyView {
  const std::uint8_t* pixels = nullptr;  // the top left pixel
  int width = 0;
  int height = 0;
  std::ptrdiff_t stride = 0;  // bytes from one row to the next, which must be at least `width`

  // The first pixel of a row. `y` is not checked.
  [[nodiscard]] const std::uint8_t* row(int y) const { return pixels + y * stride; }
};

// A view of pixels in any other layout. The caller owns the pixels, and they are never changed. By default it
// describes 8-bit grey.
struct PixelView {
  const void* pixels = nullptr;  // the first sample of the top left pixel
  int width = 0;
  int height = 0;

  // 1 is grey, 2 is grey and alpha, 3 is red, green and blue, and 4 is those and alpha. If the first or the
  // last of four channels is the same everywhere, it is taken to be padding.
  int channels = 1;

  // The bits in a sample, 8 or 16. Of 16, the highest eight that most pixels use are kept, so 10 or 12 bits
  // stored in 16 need no scaling.
  int bits = 8;

  // The bytes from one row, pixel or channel to the next. Any of them may be negative. For blue, green and
  // red, point `pixels` at the red sample and give a negative `channel_stride`.
  std::ptrdiff_t row_stride = 0;
  std::ptrdiff_t pixel_stride = 1;
  std::ptrdiff_t channel_stride = 1;

  // The order of the two bytes of a 16-bit sample.
  std::endian byte_order = std::endian::native;
};

// Reads the symbols in one frame at a time. It keeps its buffers from frame to frame, so it pays to reuse
// one, but no frame's result depends on those before it.
//
// A Decoder must be used by one thread at a time. Separate Decoders may work side by side.
//
// Bad input never throws. It gives a result with Status::kError and the cause in `detail`.
class Decoder {
 public:
  // Copies the options. Throws UsageError only as instruction_set() does.
  explicit Decoder(const DecodeOptions& options = {});

  // A Decoder that has been moved from may only be assigned to or destroyed.
  Decoder(Decoder&&) noexcept;
  Decoder& operator=(Decoder&&) noexcept;
  ~Decoder();

  // Reads grey pixels where they are, without a copy. This is the only way to decode in a program that links
  // just beltscan::core.
  FrameResult decode(const GreyView& frame);

  // Reads the bytes of an image file, whose format is recognised by its content. If the file has several
  // pages, this reads the first and says so in `detail`.
  FrameResult decode(std::span<const std::uint8_t> encoded);

  // Reads pixels of any layout. Rows of 8-bit grey are read where they are. Others are first made grey, in
  // the same way as an image file's.
  FrameResult decode_pixels(const PixelView& frame);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace beltscan
