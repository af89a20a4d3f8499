#pragma once

#include "media/containers/source.h"
#include "media/containers/stream.h"

namespace beltscan {

// The frames of a run of JPEGs, whatever stands between them, such as a web camera's part headers.
std::unique_ptr<Source> open_motion_jpeg(Stream stream, std::string name);

}  // namespace beltscan
