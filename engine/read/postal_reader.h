#pragma once

#include "locate/region.h"
#include "read/findings.h"
#include "scan/sampler.h"

namespace beltscan {

// Adds the POSTNET or PLANET symbol that passes through `region`, if there is one.
void read_postal(const Region& region, const Sampler& sampler, Findings& findings);

}  // namespace beltscan
