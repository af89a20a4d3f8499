#pragma once

#include "media/image/page_info.h"

namespace beltscan {

PageInfo load_png(Bytes file, GreyBuffer& grey, GreyBuffer& scratch);

}  // namespace beltscan
