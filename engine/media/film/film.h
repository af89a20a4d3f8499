#pragma once

#include "media/containers/containers.h"

namespace beltscan {

// A film's frames: as JPEGs, as clips that workers decode, or, where it cannot be cut into those, as pictures
// that are decoded here. `format` is from video_formats.h. Null if it holds no video. Throws Error.
std::unique_ptr<Source> open_film(Stream stream, const Origin& origin, const char* format);

}  // namespace beltscan
