#pragma once

#include <vector>

#include "core/read/found.h"

namespace beltscan {

// What the caller is given: text, fields and profiles, in the order of the centres.
std::vector<Symbol> describe_symbols(std::vector<Found> found, const DecodeOptions& options);

// By centres, y first.
bool comes_before(const Corners& a, const Corners& b);

}  // namespace beltscan
