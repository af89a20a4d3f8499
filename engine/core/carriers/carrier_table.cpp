#include "core/carriers/carrier_table.h"

#include <algorithm>
#include <array>

#include "core/symbology/check_digit.h"
#include "core/text.h"

namespace beltscan {
namespace {

using MaybeNumber = std::optional<Carrier::Number>;

constexpr char kGroupSeparator = '\x1D';

// In `layout`, 9 stands for a digit, A for a capital, and X for either.
bool has_layout(std::string_view text, std::string_view layout) {
  return std::ranges::equal(text, layout, [](char letter, char kind) {
    return (kind != 'A' && letter >= '0' && letter <= '9') || (kind != '9' && letter >= 'A' && letter <= 'Z');
  });
}

bool has_digits(std::string_view text, std::size_t count) {
  return text.size() == count && all_digits(text);
}

bool ends_with_ups_check(std::string_view text) {
  int sum = 0;
  for (std::size_t at = 0; at + 1 < text.size(); ++at)
    sum += (text[at] <= '9' ? text[at] - '0' : (text[at] - 63) % 10) * (at % 2 == 0 ? 1 : 2);
  return (sum + text.back() - '0') % 10 == 0;
}

bool ends_with_fedex_check(std::string_view digits) {
  constexpr std::array kWeightsFromRight = {1, 3, 7};
  int sum = 0;
  for (std::size_t back = 0; back + 1 < digits.size(); ++back)
    sum += (digits[digits.size() - 2 - back] - '0') * kWeightsFromRight.at(back % 3);
  return sum % 11 % 10 == digits.back() - '0';
}

bool ends_with_s10_check(std::string_view digits) {
  constexpr std::array kWeights = {8, 6, 4, 2, 3, 5, 9, 7};
  int sum = 0;
  for (std::size_t at = 0; at < kWeights.size(); ++at) sum += (digits[at] - '0') * kWeights.at(at);
  return digits.back() == "50987654321"[sum % 11];
}

// ISO 3166-1. The text has the second letters for each first letter in turn.
bool is_country(std::string_view code) {
  constexpr std::array<std::string_view, 26> kSecondLetters = {"DEFGILMOQRSTUWXZ",
                                                               "ABDEFGHIJLMNOQRSTVWYZ",
                                                               "ACDFGHIKLMNORUVWXYZ",
                                                               "EJKMOZ",
                                                               "CEGHRST",
                                                               "IJKMOR",
                                                               "ABDEFGHILMNPQRSTUWY",
                                                               "KMNRTU",
                                                               "DELMNOQRST",
                                                               "EMOP",
                                                               "EGHIMNPRWYZ",
                                                               "ABCIKRSTUVY",
                                                               "ACDEFGHKLMNOPQRSTUVWXYZ",
                                                               "ACEFGILOPRUZ",
                                                               "M",
                                                               "AEFGHKLMNRSTWY",
                                                               "A",
                                                               "EOSUW",
                                                               "ABCDEGHIJKLMNORSTVXYZ",
                                                               "CDFGHJKLMNORTVWZ",
                                                               "AGMSYZ",
                                                               "ACEGINU",
                                                               "FS",
                                                               "",
                                                               "ET",
                                                               "AMW"};
  return kSecondLetters.at(code[0] - 'A').find(code[1]) != std::string_view::npos;
}

MaybeNumber number_if(bool fits, std::string_view number, std::string_view shipper = {}) {
  return fits ? MaybeNumber({number, shipper}) : std::nullopt;
}

MaybeNumber ups_number(std::string_view data) {
  if (!data.starts_with("1Z") || !has_layout(data.substr(2), "XXXXXXXXXXXXXXX9")) return std::nullopt;
  return number_if(ends_with_ups_check(data.substr(2)), data, data.substr(2, 6));
}

MaybeNumber s10_number(std::string_view data) {
  return number_if(has_layout(data, "AA999999999AA") && ends_with_s10_check(data.substr(2, 9)) &&
                       is_country(data.substr(11)),
                   data);
}

MaybeNumber usps_number_alone(std::string_view data) {
  if (!has_digits(data, 22) && !has_digits(data, 26) && !has_digits(data, 30)) return std::nullopt;
  const bool has_mailer = data.starts_with("92") || data.starts_with("93");
  return number_if(data[0] == '9' && data[1] >= '1' && data[1] <= '5' && ends_with_mod10(data), data,
                   has_mailer ? data.substr(5, data[5] == '9' ? 9 : 6) : "");
}

MaybeNumber usps_number(std::string_view data) {
  if (!data.starts_with("420")) return usps_number_alone(data);
  const auto after_zip = [&](std::size_t digits) -> MaybeNumber {
    if (data.size() <= 3 + digits || !all_digits(data.substr(3, digits))) return std::nullopt;
    return usps_number_alone(data.substr(3 + digits + (data[3 + digits] == kGroupSeparator ? 1 : 0)));
  };
  // Some labels lack the separator. If both lengths of ZIP code then fit, the number cannot be told.
  const MaybeNumber after_short = after_zip(5);
  const MaybeNumber after_long = after_zip(9);
  if (after_short && after_long) return std::nullopt;
  return after_short ? after_short : after_long;
}

std::string usps_typed_with_zip(std::string_view typed) {
  const MaybeNumber found = typed.starts_with("420") ? usps_number(typed) : std::nullopt;
  return std::string(found ? found->number : "");
}

MaybeNumber fedex_number(std::string_view data) {
  const bool is_ground = data.starts_with("96");
  if (has_digits(data, 34))
    return number_if(ends_with_fedex_check(data.substr(20)), data.substr(22),
                     is_ground ? data.substr(9, 10) : "");
  if (!is_ground || !has_digits(data, 22)) return std::nullopt;
  return number_if(ends_with_mod10(data.substr(7)), data.substr(7), data.substr(7, 7));
}

// The postcode, the number, the service and the country.
constexpr std::string_view kDpdLayout = "XXXXXXX99999999999999999999";

MaybeNumber dpd_number(std::string_view data) {
  if (!data.starts_with('%') || !has_layout(data.substr(1), kDpdLayout)) return std::nullopt;
  return Carrier::Number{data.substr(8, 14)};
}

// The label prints a check character that the bars lack, after the number and after the whole line.
std::string dpd_typed_as_printed(std::string_view typed) {
  if (has_layout(typed, "99999999999999X")) return std::string(typed.substr(0, 14));
  const bool is_whole_line = typed.size() <= 28 && has_layout(typed.substr(0, 27), kDpdLayout);
  return std::string(is_whole_line ? typed.substr(7, 14) : "");
}

MaybeNumber dhl_number(std::string_view data) {
  constexpr std::size_t kFewestDigits = 9;
  constexpr std::size_t kLongest = 35;  // as for any licence plate of ISO/IEC 15459
  const std::size_t prefix = data.starts_with("JJD") ? 3 : data.starts_with("JVGL") ? 4 : 0;
  return number_if(prefix > 0 && data.size() >= prefix + kFewestDigits && data.size() <= kLongest &&
                       all_digits(data.substr(prefix)),
                   data);
}

std::string dhl_typed_without_j(std::string_view typed) {
  std::string whole = 'J' + std::string(typed);
  return dhl_number(whole) ? whole : "";
}

MaybeNumber amazon_number(std::string_view data) {
  const bool has_prefix = data.starts_with("TBA") || data.starts_with("TBC") || data.starts_with("TBM");
  return number_if(has_prefix && has_digits(data.substr(3), 12), data);
}

MaybeNumber ontrac_number(std::string_view data) {
  const bool has_prefix = data.starts_with('C') || data.starts_with('D');
  return number_if(has_prefix && has_digits(data.substr(1), 14) && ends_with_ups_check(data), data);
}

MaybeNumber sscc_number(std::string_view data) {
  for (const std::string_view element : split(data, kGroupSeparator)) {
    if (element.starts_with("00") && has_digits(element, 20))
      return number_if(ends_with_mod10(element), element.substr(2));
  }
  return std::nullopt;
}

std::string sscc_typed_with_identifier(std::string_view typed) {
  const std::size_t prefix = typed.starts_with("(00)") ? 4 : typed.starts_with("00") ? 2 : 0;
  return std::string(prefix > 0 && has_digits(typed.substr(prefix), 18) ? typed.substr(prefix) : "");
}

constexpr std::array kInCode128 = {Symbology::kCode128};
constexpr std::array kInCode128Or39 = {Symbology::kCode128, Symbology::kCode39};
constexpr std::array kInGs1128 = {Symbology::kGs1128};
constexpr std::array kInCode128OrGs1 = {Symbology::kCode128, Symbology::kGs1128};

// The first that fits a symbol names it.
constexpr auto kCarriers = std::to_array<Carrier>({
    {"ups", kInCode128, ups_number},
    {"s10", kInCode128Or39, s10_number},
    {"usps", kInGs1128, usps_number, usps_typed_with_zip},
    {"sscc", kInGs1128, sscc_number, sscc_typed_with_identifier},
    {"fedex", kInCode128OrGs1, fedex_number},
    {"dpd", kInCode128, dpd_number, dpd_typed_as_printed},
    {"dhl", kInCode128Or39, dhl_number, dhl_typed_without_j},
    {"amazon", kInCode128, amazon_number},
    {"ontrac", kInCode128, ontrac_number},
});

}  // namespace

std::span<const Carrier> carrier_table() {
  return kCarriers;
}

bool is_routing_code(std::string_view text) {
  return text.starts_with("(420)") || text.starts_with("(421)") || text.starts_with("(403)");
}

}  // namespace beltscan
