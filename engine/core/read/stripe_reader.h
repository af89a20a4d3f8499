#pragma once

#include "core/judge/sameness.h"
#include "core/read/strip_reader.h"

namespace beltscan {

// The fast path: lays strips over a region, from its middle outwards, and adds what they agree on. `stripes`
// is the region before it was widened to its quiet zones.
void read_stripes(const StripedRegion& stripes, const StripedRegion& striped, const Sampler& sampler,
                  StripReader& reader, Ledger& ledger, Effort effort);

}  // namespace beltscan
