#pragma once

#include "image/image.h"

namespace beltscan {

PageInfo load_pnm(Bytes file, GreyBuffer& grey);

}  // namespace beltscan
