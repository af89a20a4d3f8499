#pragma once

#include "core/judge/sameness.h"
#include "core/read/scanline_reader.h"

namespace beltscan {

// The fast path: lays scanlines over a region, from its middle outwards, and adds what they agree on.
// `stripes` is the region before it was widened to its quiet zones.
void scan_region(const StripedRegion& stripes, const StripedRegion& striped, const Sampler& sampler,
                 ScanlineReader& reader, Ledger& ledger, Effort effort);

}  // namespace beltscan
