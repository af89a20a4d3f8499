#pragma once

#include <optional>

#include "media/image/page_info.h"

namespace beltscan {

// The pixels where they lie in the file, if it is a whole PGM of 8 bits. Throws ImageError for a bad header.
std::optional<GreyView> view_of_pgm(Bytes file);

PageInfo load_pnm(Bytes file, GreyBuffer& grey);

}  // namespace beltscan
