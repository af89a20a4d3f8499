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

// For each of the numbers in `sought` to which exactly one of `others` is near, that one. Near is of the same
// length and different in at most two characters. The time grows with the sum of both counts.
std::map<std::size_t, std::size_t> find_near_numbers(std::span<const Spelling> sought,
                                                     std::span<const Spelling> others);

}  // namespace beltscan
