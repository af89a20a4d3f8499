#pragma once

#include "media/containers/containers.h"

namespace beltscan {

// Whether a TIFF has just one directory. Throws Error.
bool is_single_tiff(const File& file);

// The pages of the TIFF in `whole`, without previews. They share its bytes.
std::unique_ptr<Source> open_tiff_pages(Item whole);

}  // namespace beltscan
