#pragma once

#include "core/judge/ledger.h"
#include "core/scan/sampler.h"

namespace beltscan {

// Joins equal reads that a strap or a pen stroke has parted. Twin labels are not joined, because they have
// paper between them.
void rejoin_parted(Ledger& ledger, const Sampler& sampler, bool either_polarity);

}  // namespace beltscan
