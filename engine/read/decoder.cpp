#include "beltscan/decoder.h"

#include "read/frame_reader.h"

namespace beltscan {

struct Decoder::State {
  explicit State(const DecodeOptions& options) : reader(options) {}
  FrameReader reader;
};

Decoder::Decoder(const DecodeOptions& options) : state_(std::make_unique<State>(options)) {}
Decoder::Decoder(Decoder&&) noexcept = default;
Decoder& Decoder::operator=(Decoder&&) noexcept = default;
Decoder::~Decoder() = default;

FrameResult Decoder::decode(const GreyView& frame) {
  return state_->reader.read(frame);
}

FrameResult Decoder::decode(std::span<const std::uint8_t> encoded) {
  std::size_t page_at = 0;
  return state_->reader.read(encoded, page_at);
}

}  // namespace beltscan
