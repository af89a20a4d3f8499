#include "beltscan/decoder.h"

#include "core/read/decoder_state.h"

namespace beltscan {

Decoder::Decoder(const DecodeOptions& options) : state_(std::make_unique<State>(options)) {}
Decoder::Decoder(Decoder&&) noexcept = default;
Decoder& Decoder::operator=(Decoder&&) noexcept = default;
Decoder::~Decoder() = default;

FrameResult Decoder::decode(const GreyView& frame) {
  return state_->reader.read(frame);
}

}  // namespace beltscan
