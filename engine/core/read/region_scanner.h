#pragma once

#include "core/judge/sameness.h"
#include "core/read/scanline_reader.h"

namespace beltscan {

// The fast path. It lays scanlines over a region from its middle outwards, and enters what they agree on into
// the ledger. `striped` includes the quiet zones, and `stripes` is the same region before it was widened to
// them.
void scan_region(const StripedRegion& stripes, const StripedRegion& striped, const Sampler& sampler,
                 ScanlineReader& reader, Ledger& ledger, Effort effort);

}  // namespace beltscan
