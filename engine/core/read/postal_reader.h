#pragma once

#include "core/judge/ledger.h"
#include "core/locate/region.h"
#include "core/scan/sampler.h"

namespace beltscan {

// Enters the POSTNET or PLANET symbol that passes through `region`, read or not, and gives its place.
// `pitch` is 0 where it is not known.
std::optional<Corners> read_postal(const Region& region, float pitch, const Sampler& sampler, Ledger& ledger);

}  // namespace beltscan
