#pragma once

#include <span>
#include <string>
#include <vector>

#include "beltscan/tracking.h"

namespace beltscan {

// All that the engine knows of a carrier.
struct Carrier {
  struct Number {
    std::string_view number;
    std::string_view shipper{};
  };

  std::string_view name;
  std::span<const Symbology> symbologies;
  // Finds the number in a symbol's data. GS1 data comes without brackets, with a GS between its elements.
  std::optional<Number> (*find_number)(std::string_view data);
  // This is set for carriers whose numbers people type in more than one way. It returns the number that
  // `typed` stands for, or an empty string if it is none of those ways. `typed` is in capitals and has no
  // spaces.
  std::string (*number_typed_as)(std::string_view typed) = nullptr;
};

std::span<const Carrier> carrier_table();

// Whether a text only says where a parcel goes, so that many parcels share it.
bool is_routing_code(std::string_view text);

}  // namespace beltscan
