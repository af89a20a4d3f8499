#pragma once

#include "beltscan/decoder.h"
#include "core/read/frame_reader.h"

namespace beltscan {

struct Decoder::State {
  explicit State(const DecodeOptions& options) : reader(options) {}

  FrameReader reader;
  GreyBuffer converted;
  std::shared_ptr<void> loader;  // made for the first encoded file, by the library that reads those
};

}  // namespace beltscan
