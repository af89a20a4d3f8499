#pragma once

#include "core/image.h"

namespace beltscan {

// The pixels where they are, if they are plain grey, and else in `grey`. Throws ImageError.
GreyView grey_of(const PixelView& frame, GreyBuffer& grey);

}  // namespace beltscan
