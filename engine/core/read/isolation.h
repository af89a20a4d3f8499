#pragma once

#include "core/judge/accept.h"
#include "core/read/strip_reader.h"

namespace beltscan {

// `verdict`, unless it is a read, and bars of the same kind go on after a blank at either end that are no
// symbol of their own. What was read may then be one side of a longer symbol that has glare, paint or tape in
// its middle.
Verdict if_alone(const Verdict& verdict, const Found& found, const Sampler& sampler, StripReader& reader);

}  // namespace beltscan
