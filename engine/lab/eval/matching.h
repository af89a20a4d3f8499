#pragma once

#include "lab/eval/corpus.h"

namespace beltscan {

// Our name for a symbology, or for a profile's carrier. Any other name comes back in small letters.
std::string usual_name(std::string_view spelling);

// With `lenient`, the notation that readers differ in does not count: GS1 brackets, control characters, UPC
// as EAN-13, add-ons, Codabar's start and stop, and Code 39 Full ASCII pairs.
bool matches(const Label& label, const ReadText& reading, bool lenient);

}  // namespace beltscan
