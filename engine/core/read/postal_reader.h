#pragma once

#include "core/judge/ledger.h"
#include "core/locate/region.h"
#include "core/scan/sampler.h"

namespace beltscan {

// Enters the POSTNET or PLANET symbol that passes through `region`, read or not, and gives its place.
std::optional<Corners> read_postal(const Region& region, const Sampler& sampler, Ledger& ledger);

}  // namespace beltscan
