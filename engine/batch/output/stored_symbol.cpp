#include "batch/output/stored_symbol.h"

#include <fmt/core.h>

#include <algorithm>

#include "beltscan/error.h"
#include "core/text.h"

namespace beltscan {
namespace {

// The value of `Enum`, up to `last`, that has this name.
template <typename Enum>
std::optional<Enum> named(std::string_view name, Enum last) {
  const std::string lower = lower_case(trimmed(name));
  for (int value = 0; value <= static_cast<int>(last); ++value) {
    if (name_of(static_cast<Enum>(value)) == lower) return static_cast<Enum>(value);
  }
  return std::nullopt;
}

// Our own spelling is the usual one, and far quicker to look up.
std::optional<Symbology> symbology_named(std::string_view name) {
  const auto own = std::ranges::find(symbologies(), name, &SymbologyInfo::name);
  return own != symbologies().end() ? own->id : find_symbology(name);
}

}  // namespace

std::optional<Status> status_named(std::string_view name) {
  return named(name, Status::kError);
}

void refuse_status(std::string_view name, const std::string& place) {
  throw Error(fmt::format("{}: '{}' is no status; it is ok, no-read, no-code or error", place, name));
}

Reason reason_named(std::string_view name) {
  return named(name, Reason::kPrintFault).value_or(Reason::kUnknown);
}

Symbol& add_symbol(StoredFrame& frame, std::string_view symbology, std::string text) {
  Symbol& symbol = frame.result.symbols.emplace_back();
  symbol.text = std::move(text);
  // Another reader's results may name none that we know.
  symbol.symbology = symbology_named(frame.symbologies.emplace_back(trimmed(symbology)))
                         .value_or(symbol.text.starts_with('(') ? Symbology::kGs1128 : Symbology::kCode128);
  symbol.tracking = tracking_of(symbol.symbology, symbol.text);
  frame.result.status = Status::kOk;
  return symbol;
}

}  // namespace beltscan
