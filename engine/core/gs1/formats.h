#pragma once

#include <string_view>

namespace beltscan::gs1 {

// Every character that any field may hold.
inline constexpr std::string_view kAnyCharacter =
    "!\"#%&'()*+,-./0123456789:;<=>?ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";

// Formats are written as identifiers.h describes.
bool fits_format(std::string_view value, std::string_view format);
std::size_t longest_value(std::string_view format);

}  // namespace beltscan::gs1
