#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "beltscan/result.h"

namespace beltscan::gs1 {

inline constexpr char kSeparator = '\x1D';

struct Elements {
  std::vector<Field> fields;  // up to an unknown identifier, after which the data cannot be split
  bool valid = false;
  bool is_whole = true;  // the fields hold all of the data

  // The fields as people read them, as in "(01)...(10)...".
  [[nodiscard]] std::string bracketed() const;
};

// Splits GS1 data as a scanner sends it. Each field is checked by itself, because one symbol need not hold
// all the fields that go together.
Elements parse(std::string_view raw);

}  // namespace beltscan::gs1
