#pragma once

#include "media/image/page_info.h"

namespace beltscan {

// A WebP, a JPEG 2000 or a GIF's first picture, through the video module. `next_page` is not 0 if more may
// follow.
PageInfo load_still(Bytes file, GreyBuffer& grey);

}  // namespace beltscan
