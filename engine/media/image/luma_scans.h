#pragma once

#include <vector>

#include "core/image.h"

namespace beltscan {

// A progressive JPEG without the scans that hold only the detail of its colours.
struct LumaScans {
  std::vector<std::uint8_t> bytes;  // empty unless the file is whole
  std::size_t end = 0;              // where the picture ends in the file
};

LumaScans luma_scans_of(Bytes file, int luma_id);

}  // namespace beltscan
