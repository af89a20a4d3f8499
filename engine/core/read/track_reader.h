#pragma once

#include "core/read/findings.h"
#include "core/read/strip_reader.h"
#include "core/read/track.h"

namespace beltscan {

// Whether the line at `offset` crosses only symbols that are already read.
bool is_accounted_for(const Track& track, float offset, const Findings& findings);

// The same over most of its height.
bool is_accounted_for(const Track& track, const Findings& findings);

// The fast path: lays strips over a track, from its middle outwards, and adds what they agree on. `stripes`
// is the track before it was widened to its quiet zones.
void read_track(const Track& stripes, const Track& track, const Sampler& sampler, StripReader& reader,
                Findings& findings);

}  // namespace beltscan
