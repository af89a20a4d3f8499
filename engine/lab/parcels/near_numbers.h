#pragma once

#include <map>
#include <span>
#include <string>

namespace beltscan {

// One way of writing a number. A number may have several.
struct Spelling {
  std::string text;
  std::size_t number;
};

// Maps each number in `sought` to the one of `others` that is near it, if exactly one is. Two numbers are
// near if they have the same length and differ in at most two characters. The time grows with the sum of both
// counts.
std::map<std::size_t, std::size_t> find_near_numbers(std::span<const Spelling> sought,
                                                     std::span<const Spelling> others);

}  // namespace beltscan
