#pragma once

#include "media/image/page_info.h"

namespace beltscan {

// Decodes the JPEG that `file` begins with. `next_page` is where another follows it, as in Motion JPEG.
PageInfo load_jpeg(Bytes file, GreyBuffer& grey);

// Where a JPEG at or soon after `from` begins, or 0.
std::size_t find_next_jpeg(Bytes file, std::size_t from);

}  // namespace beltscan
