#pragma once

#include <string>
#include <vector>

#include "beltscan/result.h"

// A key is the form in which numbers are compared. A typed number matches a symbol if they share a key.
namespace beltscan {

// The text in capitals, without spaces and GS1's separators.
std::string key_of(std::string_view text);

// A key with 9 for each digit and A for each letter.
std::string shape_of(std::string_view key);

// The first key is the number's own. Any others stand for tracking numbers that it may be a way of typing.
std::vector<std::string> keys_of_typed(std::string_view typed);

// The keys of a symbol, of which no two are the same.
std::vector<std::string> keys_of(const Symbol& symbol);

// The characters of the number that any of those keys stands for.
std::string_view number_in(std::string_view key);

}  // namespace beltscan
