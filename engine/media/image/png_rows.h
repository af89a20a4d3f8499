#pragma once

#include "core/image.h"

namespace beltscan {

// Inflates and unfilters all rows of a PNG that is not interlaced in one go, which takes a third of the time
// of a decoder that streams. Each row of `rows` then has a spare byte before it. It returns false for any
// damage, and leaves it to the streaming decoder to name that.
bool read_png_rows(Bytes file, std::size_t row_bytes, std::size_t pixel_bytes, int height, GreyBuffer& rows);

}  // namespace beltscan
