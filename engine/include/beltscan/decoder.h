#pragma once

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

// Reads the symbols in one frame at a time, and keeps its buffers from frame to frame. Use one a thread.
// Bad input gives a result with Status::kError, never an exception.
class Decoder {
 public:
  explicit Decoder(const DecodeOptions& options = {});
  Decoder(Decoder&&) noexcept;
  Decoder& operator=(Decoder&&) noexcept;
  ~Decoder();

  FrameResult decode(const GreyView& frame);

  // The bytes of an image file, recognised by content. Of several pages, this reads the first. Unlike the
  // rest of this class, it needs more than beltscan::core.
  FrameResult decode(std::span<const std::uint8_t> encoded);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace beltscan
