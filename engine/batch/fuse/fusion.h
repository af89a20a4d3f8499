#pragma once

#include "batch/fuse/mosaic.h"
#include "core/read/frame_reader.h"

namespace beltscan {

struct Fused {
  std::optional<Symbol> symbol;
  std::optional<Reason> reason;  // why the fused picture was not read
  Pass::Frame frame{};           // the frame in whose pixels the symbol's corners are given
};

// Reads one symbol from the views of a pass, by the same rules as any frame. If the symbol has no check, each
// half of the views must give the same reading too.
Fused read_fused(std::span<const View> views, FrameReader& reader);

}  // namespace beltscan
