#pragma once

#include <optional>
#include <span>
#include <string>

namespace beltscan {

// Decodes DataBar Expanded's data characters, of 12 bits each, into a GS1 element string. FNC1 becomes GS.
std::optional<std::string> decode_expanded_bits(std::span<const int> characters);

}  // namespace beltscan
