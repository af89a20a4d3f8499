#pragma once

#include "batch/source.h"
#include "batch/stream.h"

namespace beltscan {

// The frames of a run of JPEGs, whatever stands between them, such as a web camera's part headers.
std::unique_ptr<Source> open_motion_jpeg(Stream stream, std::string name);

}  // namespace beltscan
