#include "core/symbology/profile_table.h"

#include <fmt/core.h>

#include "core/symbology/check_digit.h"
#include "core/text.h"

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

// Code 32 writes nine digits as six in base 32.
constexpr std::string_view kBase32 = "0123456789BCDFGHJKLMNPQRSTUVWXYZ";

std::optional<Fields> code32_fields(const Match& match) {
  if (match.data.size() != 6 || match.data.find_first_not_of(kBase32) != std::string::npos)
    return std::nullopt;
  std::size_t number = 0;
  for (const char letter : match.data) number = 32 * number + kBase32.find(letter);
  const std::string digits = fmt::format("{:09}", number);
  if (digits.size() != 9 || code32_check_digit(digits.substr(0, 8)) != digits.back()) return std::nullopt;
  return Fields{{"aic", "AIC", digits}};
}

std::string spell_code32(std::string_view digits) {
  const std::uint32_t number = parse_number<std::uint32_t>(digits).value_or(0);
  std::string letters;
  for (int shift = 25; shift >= 0; shift -= 5) letters += kBase32[number >> shift & 31];
  return letters;
}

// A PZN-7 is a PZN-8 without its leading 0.
std::optional<Fields> pzn_fields(const Match& match) {
  const std::string& data = match.data;
  if ((data.size() != 8 && data.size() != 9) || data[0] != '-') return std::nullopt;
  const std::string digits = data.substr(1);
  if (!all_digits(digits) || pzn_check_digit(digits.substr(0, digits.size() - 1)) != digits.back())
    return std::nullopt;
  return Fields{{"pzn", "PZN", digits}};
}

std::string spell_pzn(std::string_view digits) {
  return '-' + std::string(digits);
}

bool has_deutsche_post_check(std::string_view data, std::size_t digits) {
  return data.size() == digits && deutsche_post_check_digit(data.substr(0, digits - 1)) == data.back();
}

std::optional<Fields> identcode_fields(const Match& match) {
  const std::string& data = match.data;
  if (!has_deutsche_post_check(data, 12)) return std::nullopt;
  // The customer's number and the item's share nine digits, in a way that the bars do not show.
  return Fields{{"centre", "MAIL CENTRE", data.substr(0, 2)},
                {"item", "CUSTOMER AND ITEM", data.substr(2, 9)}};
}

std::optional<Fields> leitcode_fields(const Match& match) {
  const std::string& data = match.data;
  if (!has_deutsche_post_check(data, 14)) return std::nullopt;
  return Fields{{"postcode", "POSTCODE", data.substr(0, 5)},
                {"street", "STREET", data.substr(5, 3)},
                {"house", "HOUSE NUMBER", data.substr(8, 3)},
                {"product", "PRODUCT", data.substr(11, 2)}};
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
    {.info = {Profile::kCode32, "code32", kCode39, false, "Italian Pharmacode, 9 digits with a valid check"},
     .other_names = "italianpharmacode",
     .fields = code32_fields,
     .number = {9, code32_check_digit, spell_code32, "A"}},
    {.info = {Profile::kPzn, "pzn", kCode39, false, "Pharmazentralnummer, 7 or 8 digits with a valid check"},
     .other_names = "pzn7 pzn8",
     .fields = pzn_fields,
     .number = {8, pzn_check_digit, spell_pzn, "-"}},
    {.info = {Profile::kIdentcode, "identcode", kItf, false,
              "Deutsche Post Identcode, 12 digits with its check"},
     .other_names = "dpident",
     .fields = identcode_fields,
     .number = {12, deutsche_post_check_digit}},
    {.info = {Profile::kLeitcode, "leitcode", kItf, false,
              "Deutsche Post Leitcode, 14 digits with its check"},
     .other_names = "dpleit",
     .fields = leitcode_fields,
     .number = {14, deutsche_post_check_digit}},
});

}  // namespace

std::span<const ProfileTraits, kProfileCount> profile_table() {
  return kTable;
}

}  // namespace beltscan
