#pragma once

#include "core/image.h"

namespace beltscan {

// Returns the pixels where they are if they are plain grey, and otherwise converts them into `grey`. Throws
// ImageError.
GreyView grey_of(const PixelView& frame, GreyBuffer& grey);

}  // namespace beltscan
