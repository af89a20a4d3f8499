#pragma once

#include "core/locate/region.h"
#include "core/read/findings.h"
#include "core/scan/sampler.h"

namespace beltscan {

// Adds the POSTNET or PLANET symbol that passes through `region`, if there is one.
void read_postal(const Region& region, const Sampler& sampler, Findings& findings);

}  // namespace beltscan
