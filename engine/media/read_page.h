#pragma once

#include "core/read/frame_reader.h"
#include "media/pages.h"

namespace beltscan {

// Both give a result with Status::kError for bad input.
FrameResult read_loaded(Image& image, const PageInfo& info, FrameReader& reader);
FrameResult read_page(const Page& page, ImageLoader& loader, FrameReader& reader);

}  // namespace beltscan
