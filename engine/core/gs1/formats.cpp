#include "core/gs1/formats.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>

#include "core/symbology/check_digit.h"
#include "core/text.h"

namespace beltscan::gs1 {
namespace {

using Text = std::string_view;

constexpr Text kSet82 = "!\"%&'()*+,-./0123456789:;<=>?ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";
constexpr Text kSet39 = "#-/0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
constexpr Text kSet64 = "-0123456789=ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";

std::int64_t number(Text digits) {
  return parse_number<std::int64_t>(digits).value_or(0);
}

// Years of two digits lie within fifty of today, so that every fourth is a leap year.
bool is_date(Text digits, int first_day) {
  const std::int64_t year = number(digits.substr(0, digits.size() - 4));
  const std::int64_t month = number(digits.substr(digits.size() - 4, 2));
  const std::int64_t day = number(digits.substr(digits.size() - 2));
  const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  const std::array<int, 12> days = {31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  return month >= 1 && month <= 12 && day >= first_day && day <= days[month - 1];
}

bool ends_with_check_pair(Text text) {
  constexpr Text kSet32 = "23456789ABCDEFGHJKLMNPQRSTUVWXYZ";
  constexpr std::array<std::size_t, 23> kPrimes = {2,  3,  5,  7,  11, 13, 17, 19, 23, 29, 31, 37,
                                                   41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83};
  if (text.size() < 2) return false;
  const std::size_t body = text.size() - 2;
  std::size_t sum = 0;
  for (std::size_t i = 0; i < body; ++i) sum += kSet82.find(text[body - 1 - i]) * kPrimes.at(i);
  sum %= 1021;
  return text[body] == kSet32[sum / 32] && text[body + 1] == kSet32[sum % 32];
}

bool is_iban(Text text) {
  constexpr Text kAlphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
  if (text.size() < 5 || text.find_first_not_of(kAlphabet) != Text::npos) return false;
  std::size_t remainder = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t value = kAlphabet.find(text[(i + 4) % text.size()]);
    remainder = (remainder * (value < 10 ? 10 : 100) + value) % 97;
  }
  return remainder == 1;
}

bool is_percent_encoded(Text text) {
  for (std::size_t at = text.find('%'); at != Text::npos; at = text.find('%', at + 1)) {
    if (at + 2 >= text.size() || std::isxdigit(text[at + 1]) == 0 || std::isxdigit(text[at + 2]) == 0)
      return false;
  }
  return true;
}

bool is_piece_of_total(Text text) {
  const std::int64_t piece = number(text.substr(0, 2));
  return piece >= 1 && piece <= number(text.substr(2));
}

struct Rule {
  Text name;
  bool (*holds)(Text);
};

constexpr auto kRules = std::to_array<Rule>({
    {"check", ends_with_mod10},
    {"pair", ends_with_check_pair},
    {"month", [](Text text) { return is_date(text, 0); }},
    {"date", [](Text text) { return is_date(text, 1); }},
    {"longdate", [](Text text) { return is_date(text, 1); }},
    {"time", [](Text text) { return number(text) < 2400 && number(text) % 100 < 60; }},
    {"hour", [](Text text) { return number(text) < 24; }},
    {"sixty", [](Text text) { return number(text) < 60; }},
    {"bit", [](Text text) { return number(text) < 2; }},
    {"positive", [](Text text) { return number(text) > 0; }},
    {"zero", [](Text text) { return number(text) == 0; }},
    {"winding", [](Text text) { return number(text) < 2 || text == "9"; }},
    {"sex", [](Text text) { return number(text) < 3 || text == "9"; }},
    {"minus", [](Text text) { return text == "-"; }},
    {"piece", is_piece_of_total},
    {"unpadded", [](Text text) { return text.size() == 1 || text[0] != '0'; }},
    {"percent", is_percent_encoded},
    {"latitude", [](Text text) { return number(text) <= 1'800'000'000; }},
    {"longitude", [](Text text) { return number(text) <= 3'600'000'000; }},
    {"iban", is_iban},
    {"lettered", [](Text text) { return !all_digits(text); }},
});

struct Part {
  explicit Part(Text text)
      : optional(text.starts_with('?')), rules(split(text.substr(optional ? 1 : 0), ':')) {
    const Text shape = rules.front();
    rules.erase(rules.begin());
    character_set = shape[0];
    variable = shape[1] == '<';
    length = static_cast<std::size_t>(number(shape.substr(variable ? 2 : 1)));
  }

  [[nodiscard]] bool allows(Text value) const {
    if (value.empty() || (!variable && value.size() != length)) return false;
    const Text letters = character_set == 'y' ? kSet39 : kSet82;
    if (value.find_first_not_of(character_set == 'z' ? kSet64 : letters) != Text::npos) return false;
    if (character_set == 'n' && !all_digits(value)) return false;
    return std::all_of(kRules.begin(), kRules.end(), [&](const Rule& rule) {
      return std::find(rules.begin(), rules.end(), rule.name) == rules.end() || rule.holds(value);
    });
  }

  bool optional;
  std::vector<Text> rules;
  char character_set = 'n';
  bool variable = false;
  std::size_t length = 0;
};

}  // namespace

bool fits_format(Text value, Text format) {
  for (const Text text : split(format, ' ')) {
    const Part part(text);
    if (value.empty() && part.optional) break;
    const Text own = value.substr(0, part.length);
    if (!part.allows(own)) return false;
    value.remove_prefix(own.size());
  }
  return value.empty();
}

std::size_t longest_value(Text format) {
  std::size_t length = 0;
  for (const Text text : split(format, ' ')) length += Part(text).length;
  return length;
}

}  // namespace beltscan::gs1
