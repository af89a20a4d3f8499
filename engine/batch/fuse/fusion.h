#pragma once

#include "batch/fuse/mosaic.h"
#include "core/read/frame_reader.h"

namespace beltscan {

struct Fused {
  std::optional<Symbol> symbol;
  std::optional<Reason> reason;  // that the fused picture gives for not reading it
  Pass::Frame frame{};           // whose pixels the symbol's corners are in
};

// Reads one symbol from the views of a pass, by the rules for any frame. With no check, each half of the
// views must give the same reading too.
Fused read_fused(std::span<const View> views, FrameReader& reader);

}  // namespace beltscan
