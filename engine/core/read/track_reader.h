#pragma once

#include "core/judge/ledger.h"
#include "core/locate/track.h"
#include "core/read/strip_reader.h"

namespace beltscan {

// Whether the line at `offset` crosses only symbols that are already read.
bool is_accounted_for(const Track& track, float offset, const Ledger& ledger);

// The same over most of its height.
bool is_accounted_for(const Track& track, const Ledger& ledger);

// The fast path: lays strips over a track, from its middle outwards, and adds what they agree on. `stripes`
// is the track before it was widened to its quiet zones.
void read_track(const Track& stripes, const Track& track, const Sampler& sampler, StripReader& reader,
                Ledger& ledger, Effort effort);

}  // namespace beltscan
