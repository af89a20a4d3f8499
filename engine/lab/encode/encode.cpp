// Checks text against what a symbology can hold, completes it, and has its bars drawn.

#include "beltscan/encode.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "beltscan/error.h"
#include "core/gs1/element_string.h"
#include "core/gs1/formats.h"
#include "core/gs1/identifiers.h"
#include "core/symbology/check_digit.h"
#include "core/symbology/code128.h"
#include "core/symbology/profile_table.h"
#include "core/symbology/traits.h"
#include "core/text.h"
#include "lab/encode/code128_encoder.h"
#include "lab/encode/zint_rows.h"

namespace beltscan {
namespace {

using enum Symbology;
using Text = std::string_view;

constexpr std::size_t kLongestText = 1000;

// Here and below, a `Kind` is a Symbology or a Profile.
template <typename Kind>
[[noreturn]] void refuse(Kind kind, Text cause) {
  throw UsageError(fmt::format("{} {}", name_of(kind), cause));
}

// `text` as Latin-1, if all its characters are below `limit`, and in `alphabet` unless that is empty.
template <typename Kind>
std::string checked(Kind kind, Text text, Text alphabet, char32_t limit = 128) {
  std::string latin1;
  while (!text.empty()) {
    const auto code = first_code_point(text);
    if (!code) throw UsageError("the text is not UTF-8");
    if (code->value >= limit || (!alphabet.empty() && alphabet.find(text[0]) == Text::npos)) {
      refuse(kind, fmt::format("cannot hold '{}' (U+{:04X}), character {} of the text",
                               text.substr(0, code->bytes), std::uint32_t{code->value}, latin1.size() + 1));
    }
    latin1 += static_cast<char>(code->value);
    text.remove_prefix(code->bytes);
  }
  return latin1;
}

// `length` digits, of which the last is the check that `check_of` gives; the text may lack it.
template <typename Kind, typename CheckOf>
std::string with_check(Kind kind, Text text, std::size_t length, const CheckOf& check_of) {
  const std::string digits = checked(kind, text, kDigits);
  if (digits.size() != length && digits.size() != length - 1) {
    refuse(kind, fmt::format("takes {} digits, or {} without the check digit", length, length - 1));
  }
  std::string complete = digits.substr(0, length - 1);
  complete += check_of(complete);
  if (!complete.starts_with(digits))
    refuse(kind, fmt::format("needs the check digit {}, not '{}'", complete.back(), digits.back()));
  return complete;
}

// The length of the identifier that opens `text` in brackets, or 0.
std::size_t bracketed_identifier(Text text) {
  if (!text.starts_with('(') && !text.starts_with('[')) return 0;
  const gs1::Identifier* identifier = gs1::find_identifier(text.substr(1));
  if (identifier == nullptr) return 0;
  const std::size_t length = identifier->first.size();
  return text.substr(1 + length).starts_with(text[0] == '(' ? ')' : ']') ? length : 0;
}

gs1::Elements parse_bracketed(Symbology symbology, Text text) {
  checked(symbology, text, {});
  gs1::Elements elements;
  while (!text.empty()) {
    const std::size_t length = bracketed_identifier(text);
    if (length == 0)
      refuse(symbology, fmt::format("needs a known identifier in brackets, as in (00), at '{}'", text));
    std::size_t end = length + 2;
    while (end < text.size() && bracketed_identifier(text.substr(end)) == 0) ++end;
    const Field field{std::string(text.substr(1, length)),
                      {},
                      checked(symbology, text.substr(length + 2, end - length - 2), gs1::kAnyCharacter)};
    const gs1::Identifier& identifier = *gs1::find_identifier(field.id);
    if (!gs1::fits_format(field.value, identifier.format)) {
      refuse(symbology,
             fmt::format(
                 "cannot hold '{}' as ({}) {}: its length, a character, its date or its check digit is wrong",
                 field.value, field.id, identifier.title));
    }
    elements.fields.push_back(field);
    text.remove_prefix(end);
  }
  return elements;
}

Pattern code128_pattern(Symbology symbology, Text text, Text data) {
  Pattern pattern{symbology, std::string(text), {{{}, 40}}, shortest_code128(data, symbology == kGs1128)};
  std::vector<bool>& dark = pattern.rows[0].dark;
  for (const int value : pattern.values) {
    for (std::size_t i = 0; i < 6; ++i)
      dark.insert(dark.end(), code128::kPatterns[value][i] - '0', i % 2 == 0);
  }
  dark.insert(dark.end(), 2, true);
  return pattern;
}

Pattern encode_gs1(Symbology symbology, Text text) {
  const gs1::Elements elements = parse_bracketed(symbology, text);
  std::string raw;
  std::string for_zint;
  for (const Field& field : elements.fields) {
    raw += field.id + field.value;
    for_zint += '[' + field.id + ']' + field.value;
    if (&field == &elements.fields.back() ||
        gs1::find_identifier(field.id)->ending != gs1::Ending::kSeparated)
      continue;
    raw += gs1::kSeparator;
    // libzint takes all that begins with 23 for a fixed length, and leaves out the separator.
    if (symbology != kGs1128 && field.id.starts_with("23"))
      refuse(symbology, fmt::format("can be drawn with ({}) only as its last field", field.id));
  }
  if (symbology == kGs1128) return code128_pattern(symbology, elements.bracketed(), raw);
  return {symbology, elements.bracketed(), zint_rows(symbology, for_zint), {}};
}

Pattern encode_ean(Symbology symbology, Text text) {
  const std::size_t plus = std::min(text.find('+'), text.size());
  const Text addon = text.substr(plus);
  if (!addon.empty() && ((addon.size() != 3 && addon.size() != 6) || !all_digits(addon.substr(1)))) {
    refuse(symbology, "takes an add-on of 2 or 5 digits after '+'");
  }
  std::string digits;
  if (symbology == kUpcE) {
    digits = with_check(symbology, (plus == 6 ? "0" : "") + std::string(text.substr(0, plus)), 8,
                        [](Text seven) { return mod10_check_digit(upce_as_upca(seven)); });
    if (digits[0] > '1') refuse(symbology, fmt::format("begins with 0 or 1, not '{}'", digits[0]));
  } else {
    const std::size_t short_length = symbology == kUpcA ? 12 : 8;
    digits = with_check(symbology, text.substr(0, plus), symbology == kEan13 ? 13 : short_length,
                        mod10_check_digit);
  }
  auto rows = zint_rows(symbology, digits + std::string(addon));
  if (symbology == kEan13 && digits[0] == '0') return {kUpcA, digits.substr(1), std::move(rows), {}};
  return {symbology, digits, std::move(rows), {}};
}

Pattern encode_gtin_databar(Symbology symbology, Text text) {
  if (text.starts_with("(01)") || text.starts_with("[01]")) text.remove_prefix(4);
  const std::string gtin = with_check(symbology, text, 14, mod10_check_digit);
  if (symbology == kDataBarLimited && gtin[0] > '1')
    refuse(symbology, fmt::format("begins with 0 or 1, not '{}'", gtin[0]));
  return {symbology, "(01)" + gtin, zint_rows(symbology, gtin.substr(0, 13)), {}};
}

Pattern encode_postal(Symbology symbology, Text text) {
  const std::vector<std::size_t> lengths =
      symbology == kPostnet ? std::vector<std::size_t>{6, 10, 12} : std::vector<std::size_t>{12, 14};
  const auto length = std::lower_bound(lengths.begin(), lengths.end() - 1, text.size());
  const std::string digits = with_check(symbology, text, *length, [](Text body) {
    const int sum = std::accumulate(body.begin(), body.end(), 0) - '0' * count_of(body);
    return static_cast<char>('0' + (10 - sum % 10) % 10);
  });
  auto rows = zint_rows(symbology, digits.substr(0, digits.size() - 1));
  rows[0].height = 4;
  rows[1].height = 3;
  return {symbology, digits, std::move(rows), {}};
}

Pattern encode_msi(Text text) {
  std::string digits = checked(kMsi, text, kDigits);
  if (!ends_with_luhn(digits)) digits += luhn_check_digit(digits);
  return {kMsi, digits, zint_rows(kMsi, digits), {}};
}

Pattern encode_codabar(Text text) {
  checked(kCodabar, text, traits_of(kCodabar).alphabet);
  const auto is_guard = [](char letter) { return letter >= 'A' && letter <= 'D'; };
  if (text.size() < 3 || !is_guard(text.front()) || !is_guard(text.back()))
    refuse(kCodabar, "begins and ends with a letter from A to D");
  checked(kCodabar, '0' + std::string(text.substr(1, text.size() - 2)), "0123456789-$:/.+");
  return {kCodabar, std::string(text), zint_rows(kCodabar, text), {}};
}

// What a profile's carrier is to hold.
std::string carried_text(const ProfileTraits& traits, Text text) {
  const ProfileTraits::Number& number = traits.number;
  const bool is_spelt = number.spell != nullptr && traits.fields({.data = std::string(text), .aim_id = {}});
  if (number.digits == 0 || is_spelt) return std::string(text);
  if (text.starts_with(number.prefix)) text.remove_prefix(number.prefix.size());
  const std::string digits = with_check(traits.info.id, text, number.digits, number.check_digit);
  return number.spell != nullptr && all_digits(digits) ? number.spell(digits) : digits;
}

}  // namespace

int Pattern::height() const {
  return std::accumulate(rows.begin(), rows.end(), 0,
                         [](int sum, const Row& row) { return sum + row.height; });
}

Pattern encode(Symbology symbology, Text text) {
  if (text.empty() || text.size() > kLongestText) throw UsageError("the text must have from 1 to 1000 bytes");
  const auto plain = [&](int option) {
    const std::string data = checked(symbology, text, traits_of(symbology).alphabet);
    return Pattern{symbology, std::string(text), zint_rows(symbology, data, option), {}};
  };
  switch (symbology) {
    case kCode128:
      return code128_pattern(symbology, text, checked(symbology, text, {}, 256));
    case kGs1128:
    case kDataBarExpanded:
      return encode_gs1(symbology, text);
    case kEan13:
    case kEan8:
    case kUpcA:
    case kUpcE:
      return encode_ean(symbology, text);
    case kDataBar:
    case kDataBarLimited:
      return encode_gtin_databar(symbology, text);
    case kPostnet:
    case kPlanet:
      return encode_postal(symbology, text);
    case kMsi:
      return encode_msi(text);
    case kCodabar:
      return encode_codabar(text);
    case kCode11:
      return plain(text.size() <= 10 ? 1 : 0);
    case kItf:
      if (checked(kItf, text, kDigits).size() % 2 != 0) refuse(kItf, "takes an even number of digits");
      return plain(0);
    default:
      return plain(0);
  }
}

Pattern encode(Profile profile, Text text) {
  const ProfileTraits& traits = traits_of(profile);
  const ProfileInfo& info = traits.info;
  Pattern pattern = encode(info.carrier, carried_text(traits, text));
  const auto fields = traits.fields({.data = pattern.text, .aim_id = {}});
  if (!fields) throw UsageError(fmt::format("'{}' is no {} ({})", text, info.name, info.description));
  pattern.text = traits.text_of(pattern.text, *fields);
  return pattern;
}

}  // namespace beltscan
