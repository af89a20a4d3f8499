#pragma once

#include "core/judge/accept.h"
#include "core/read/strip_reader.h"

namespace beltscan {

// `verdict`, unless what was read is only a part of something: a row of a stacked code; a symbol whose end is
// torn off; or one side of a symbol that has glare, paint or tape in its middle. Nor may a streak run through
// one that has no check.
Verdict if_alone(const Verdict& verdict, const Found& found, const Sampler& sampler, StripReader& reader);

}  // namespace beltscan
