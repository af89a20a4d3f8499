#pragma once

#include "media/containers/containers.h"
#include "media/video/video_module.h"

namespace beltscan {

// Lists a video's frames as JPEGs, or as clips that workers decode. If it cannot be cut into those, they are
// pictures that are decoded here. Returns null if the file holds no video. Throws Error.
std::unique_ptr<Source> open_video(Stream stream, const Origin& origin, const video::Format& format);

}  // namespace beltscan
