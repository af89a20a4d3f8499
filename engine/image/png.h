#pragma once

#include "image/image.h"

namespace beltscan {

PageInfo load_png(Bytes file, GreyBuffer& grey);

}  // namespace beltscan
