#pragma once

#include "media/image/page_info.h"

namespace beltscan {

// `page_at` is 0 for the first page. `page.next_page` is set even if this page then proves unreadable.
void load_tiff(Bytes file, std::size_t page_at, GreyBuffer& grey, PageInfo& page);

}  // namespace beltscan
