#pragma once

#include <string>

#include "beltscan/result.h"

namespace beltscan {

// One line of ASCII, without its line end.
std::string json_object(const FrameResult& frame);

}  // namespace beltscan
