#pragma once

#include <optional>
#include <span>
#include <string>

namespace beltscan {

// The GS1 element string that DataBar Expanded's data characters, of 12 bits each, hold. FNC1 becomes GS.
std::optional<std::string> decode_expanded_bits(std::span<const int> characters);

}  // namespace beltscan
