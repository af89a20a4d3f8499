#include "core/symbology/profile_table.h"

#include "core/symbology/check_digit.h"

namespace beltscan {
namespace {

using enum Symbology;
using Fields = std::vector<Field>;

std::optional<Fields> isbn_fields(const Match& match) {
  const std::string& data = match.data;
  const bool is_book = data.starts_with("978") || (data.starts_with("979") && !data.starts_with("9790"));
  if (!is_book) return std::nullopt;
  Fields fields = {{"isbn", "ISBN", data}};
  if (match.addon.size() == 5) fields.push_back({"price", "PRICE", match.addon});
  return fields;
}

std::optional<Fields> itf14_fields(const Match& match) {
  if (match.data.size() != 14 || !ends_with_mod10(match.data)) return std::nullopt;
  return Fields{{"01", "GTIN", match.data}};
}

std::optional<Fields> no_fields(const Match& /*match*/) {
  return Fields();
}

template <std::size_t kDigitCount>
std::optional<Fields> usps_fields(const Match& match) {
  const std::string& data = match.data;
  if (data.size() != kDigitCount) return std::nullopt;
  Fields fields = {{"zip", "ZIP CODE", data.substr(0, 5)}, {"cin", "CONTENT IDENTIFIER", data.substr(5, 3)}};
  if (data.size() > 8) fields.push_back({"processing", "PROCESSING CODE", data.substr(8)});
  return fields;
}

constexpr auto kTable = std::to_array<ProfileTraits>({
    {.info = {Profile::kIsbn, "isbn", kEan13, true, "ISBN 13, with its price add-on"},
     .other_names = "isbn13",
     .fields = isbn_fields},
    {.info = {Profile::kItf14, "itf-14", kItf, true, "a GTIN of 14 digits with a valid check"},
     .fields = itf14_fields,
     .number = {14, mod10_check_digit}},
    {.info = {Profile::kLogmars, "logmars", kCode39, false, "LOGMARS"}, .fields = no_fields},
    {.info = {Profile::kUspsSack, "usps-sack", kItf, false, "USPS Sack Label, 8 digits"},
     .fields = usps_fields<8>},
    {.info = {Profile::kUspsTray, "usps-tray", kItf, false, "USPS Tray Label, 10 digits"},
     .fields = usps_fields<10>},
});

}  // namespace

std::span<const ProfileTraits, kProfileCount> profile_table() {
  return kTable;
}

}  // namespace beltscan
