#pragma once

#include <vector>

#include "beltscan/result.h"

namespace beltscan {

// Adds to a frame's unread symbols, keeping one entry for each. Two pieces in line, with a short blank
// between them, are one damaged symbol.
void add_unread(const Unread& unread, std::vector<Unread>& all);

}  // namespace beltscan
