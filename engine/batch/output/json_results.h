#pragma once

#include <string>

#include "beltscan/result.h"

namespace beltscan {

// A frame as one line of JSON in ASCII, without a line end.
std::string json_object(const FrameResult& frame);

}  // namespace beltscan
