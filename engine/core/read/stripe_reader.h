#pragma once

#include "core/judge/ledger.h"
#include "core/locate/survey.h"
#include "core/read/strip_reader.h"

namespace beltscan {

// Whether the line at `offset` crosses only symbols that are already read.
bool is_accounted_for(const StripedRegion& striped, float offset, const Ledger& ledger);

// The same over most of its height.
bool is_accounted_for(const StripedRegion& striped, const Ledger& ledger);

// The fast path: lays strips over a region, from its middle outwards, and adds what they agree on. `stripes`
// is the region before it was widened to its quiet zones.
void read_stripes(const StripedRegion& stripes, const StripedRegion& striped, const Sampler& sampler,
                  StripReader& reader, Ledger& ledger, Effort effort);

}  // namespace beltscan
