#pragma once

#include "core/judge/ledger.h"

namespace beltscan {

// The weights take an EAN or a UPC to come off a press, where faults are rare. One that is stacked with a
// damaged symbol is on a printed label, and shares that label's faults. This raises the risk of each such
// read among a frame's final candidates, and makes it unread if the risk is then above `max_risk`.
void weigh_neighbours(std::span<Candidate> candidates, float max_risk);

}  // namespace beltscan
