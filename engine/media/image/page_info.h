#pragma once

#include <string>

#include "core/image.h"

namespace beltscan {

// What loading a page tells besides its pixels.
struct PageInfo {
  std::string warning;
  std::size_t next_page = 0;  // where the file's next page is, or 0
};

}  // namespace beltscan
