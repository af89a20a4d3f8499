#pragma once

#include <vector>

#include "core/judge/reading.h"

namespace beltscan {

// Joins each Code 128 that has an FNC2 to the next one on its label: along the row, then down. The joined
// symbol keeps the first one's place.
void join_appended(std::vector<Reading>& readings);

}  // namespace beltscan
