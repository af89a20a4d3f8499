#pragma once

#include "core/judge/ledger.h"
#include "core/scan/sampler.h"

namespace beltscan {

// Makes one of the equal reads that a strap or a stroke has parted. Twin labels have paper between them.
void rejoin_parted(Ledger& ledger, const Sampler& sampler, bool either_polarity);

}  // namespace beltscan
