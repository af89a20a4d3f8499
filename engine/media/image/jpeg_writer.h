#pragma once

#include <vector>

#include "beltscan/decoder.h"

namespace beltscan {

// Throws Error.
std::vector<std::uint8_t> compress_jpeg(const GreyView& picture, int quality);

}  // namespace beltscan
