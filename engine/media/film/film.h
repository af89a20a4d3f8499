#pragma once

#include "media/containers/containers.h"
#include "media/film/video_module.h"

namespace beltscan {

// A film's frames: as JPEGs, as clips that workers decode, or, where it cannot be cut into those, as pictures
// that are decoded here. Null if it holds no video. Throws Error.
std::unique_ptr<Source> open_film(Stream stream, const Origin& origin, const video::Format& format);

}  // namespace beltscan
