#pragma once

#include "core/judge/reading.h"
#include "core/read/scanline_reader.h"

namespace beltscan {

// Follows two lines outwards from each end of a reading, and counts those that meet bars which are no symbol
// of their own. The reading may then be one side of a symbol that has glare, paint or tape in its middle.
// With `may_be_torn`, it looks further, and for fainter bars.
int count_trailing_bars(const Reading& reading, bool may_be_torn, const Sampler& sampler,
                        ScanlineReader& reader);

}  // namespace beltscan
