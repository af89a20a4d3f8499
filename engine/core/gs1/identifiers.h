#pragma once

#include <cstdint>
#include <string_view>

namespace beltscan::gs1 {

enum class Ending : std::uint8_t {
  kPredefined,  // The field has a fixed length, which every reader knows.
  kSeparated,   // The field ends at an FNC1 or at the end of the data.
};

// A range of Application Identifiers with one format.
//
// A format is a list of parts such as `n13:check ?x<17`. A part has a character set (n digits; x, y and z
// GS1's sets of 82, 39 and 64), a length (after `<`, the greatest) and any rules that formats.cpp knows. One
// that begins with `?` may be left off.
struct Identifier {
  std::string_view first;
  std::string_view last;
  Ending ending;
  std::string_view format;
  std::string_view title;
};

// The entry for the identifier that `data` begins with, or null.
const Identifier* find_identifier(std::string_view data);

}  // namespace beltscan::gs1
