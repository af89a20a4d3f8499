#pragma once

#include "media/containers/containers.h"
#include "media/video/video_module.h"

namespace beltscan {

// A video's frames: as JPEGs, as clips that workers decode, or, where it cannot be cut into those, as
// pictures that are decoded here. Null if it holds no video. Throws Error.
std::unique_ptr<Source> open_video(Stream stream, const Origin& origin, const video::Format& format);

}  // namespace beltscan
