#include "beltscan/tracking.h"

#include <algorithm>

#include "core/carriers/carrier_table.h"

namespace beltscan {
namespace {

std::string without_brackets(std::string_view gs1_text) {
  std::string data(gs1_text.substr(1));
  std::erase(data, ')');
  std::ranges::replace(data, '(', '\x1D');
  return data;
}

}  // namespace

std::optional<Tracking> tracking_of(Symbology symbology, std::string_view text) {
  const bool has_brackets = symbology == Symbology::kGs1128 && text.starts_with('(');
  const std::string data = has_brackets ? without_brackets(text) : std::string(text);
  for (const Carrier& carrier : carrier_table()) {
    if (std::ranges::count(carrier.symbologies, symbology) == 0) continue;
    const auto found = carrier.find_number(data);
    if (!found) continue;
    Tracking tracking = {std::string(carrier.name), std::string(found->number)};
    if (!found->shipper.empty()) tracking.shipper = found->shipper;
    return tracking;
  }
  return std::nullopt;
}

}  // namespace beltscan
