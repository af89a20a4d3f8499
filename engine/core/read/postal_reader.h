#pragma once

#include "core/judge/ledger.h"
#include "core/locate/region.h"
#include "core/scan/sampler.h"

namespace beltscan {

// Enters the POSTNET or PLANET symbol that passes through `region` into the ledger, read or not, and returns
// its outline. `pitch` is 0 if it is not known.
std::optional<Corners> read_postal(const Region& region, float pitch, const Sampler& sampler, Ledger& ledger);

}  // namespace beltscan
