#pragma once

#include "media/image/page_info.h"

namespace beltscan {

PageInfo load_bmp(Bytes file, GreyBuffer& grey);

}  // namespace beltscan
