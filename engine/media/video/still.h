#pragma once

#include "media/image/page_info.h"

namespace beltscan {

// Loads a WebP, a JPEG 2000 or a GIF's first picture through the video module. `next_page` is not 0 if more
// pictures may follow.
PageInfo load_still(Bytes file, GreyBuffer& grey);

}  // namespace beltscan
