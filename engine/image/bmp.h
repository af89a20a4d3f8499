#pragma once

#include "image/image.h"

namespace beltscan {

PageInfo load_bmp(Bytes file, GreyBuffer& grey);

}  // namespace beltscan
