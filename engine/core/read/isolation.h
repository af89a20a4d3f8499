#pragma once

#include "core/read/found.h"
#include "core/read/strip_reader.h"

namespace beltscan {

// False if bars of the same kind go on after a blank at either end, and are no symbol of their own. What was
// read may then be one side of a longer symbol that has glare, paint or tape in its middle.
bool stands_alone(const Found& found, const Sampler& sampler, StripReader& reader);

}  // namespace beltscan
