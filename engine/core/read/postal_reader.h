#pragma once

#include "core/judge/ledger.h"
#include "core/locate/region.h"
#include "core/scan/sampler.h"

namespace beltscan {

// Adds the POSTNET or PLANET symbol that passes through `region`, if there is one.
void read_postal(const Region& region, const Sampler& sampler, Ledger& ledger);

}  // namespace beltscan
