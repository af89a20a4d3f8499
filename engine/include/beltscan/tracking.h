#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "beltscan/symbology.h"

namespace beltscan {

// A carrier's tracking number. The bars often hold more than the number that people type.
struct Tracking {
  std::string carrier;                   // "ups", "fedex" and so on, as docs/parcels.md lists them
  std::string number;                    // as people type it
  std::optional<std::string> shipper{};  // the sender's account, where the bars hold it

  bool operator==(const Tracking&) const = default;
};

// The tracking number in a symbol with this `text`. Returns nothing if the text has no carrier's format, or
// fails that format's check. It is safe to call from any thread.
std::optional<Tracking> tracking_of(Symbology symbology, std::string_view text);

}  // namespace beltscan
