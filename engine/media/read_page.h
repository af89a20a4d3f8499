#pragma once

#include "core/read/frame_reader.h"
#include "media/image/loader.h"

namespace beltscan {

inline bool skims(const DecodeOptions& options) {
  return options.skim && options.effort != Effort::kMax;
}

// Reads the page of `file` at `page_at`, which is 0 at first, and sets it to the next page's place, or 0. Bad
// input gives a result with Status::kError.
FrameResult read_page(Bytes file, std::size_t& page_at, ImageLoader& loader, FrameReader& reader);

}  // namespace beltscan
