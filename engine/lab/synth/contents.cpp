#include "lab/synth/contents.h"

#include <algorithm>
#include <optional>

#include "core/symbology/check_digit.h"
#include "core/symbology/traits.h"
#include "lab/encode/zint_rows.h"

namespace beltscan {
namespace {

constexpr std::string_view kCapitalsAndDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
constexpr std::string_view kMixed = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-./";

std::string checked(const std::string& digits) {
  return digits + mod10_check_digit(digits);
}

// The draws are separate statements, because the order in which operands are worked out is not fixed.
std::string random_text(Symbology symbology, Random& random) {
  using enum Symbology;
  const int variant = random.integer(0, 2);
  const std::string digits = random.digits(24);
  std::string letters = random.text(kCapitalsAndDigits, 5, 10);
  std::string mixed = random.text(kMixed, 5, 11);
  const auto some = [&](int min, int max) { return digits.substr(0, random.integer(min, max)); };
  const auto one_of = [&](std::array<std::string, 3> texts) { return texts.at(variant); };
  std::string gtin = "(01)" + checked(digits.substr(0, 13));
  switch (symbology) {
    case kCode128:
      return one_of({"1Z" + letters.substr(0, 5) + digits.substr(0, 10), some(12, 24), mixed});
    case kGs1128:
      return one_of({"(00)" + checked(digits.substr(0, 17)), gtin + "(10)" + digits.substr(20),
                     "(10)" + letters.substr(0, 4) + "(37)" + digits.substr(0, 2)});
    case kEan13:
      return static_cast<char>('3' + 2 * variant) + digits.substr(0, 11);
    case kEan8:
      return digits.substr(0, 7);
    case kUpcA:
      return digits.substr(0, 11);
    case kUpcE:
      return '0' + digits.substr(0, 4) + static_cast<char>('1' + 3 * variant) + random.text("56789", 1, 1);
    case kItf:
      return digits.substr(0, 2 * static_cast<std::size_t>(random.integer(4, 8)));
    case kCode39:
      return letters;
    case kCodabar:
      return static_cast<char>('A' + variant) + some(6, 13) + static_cast<char>('D' - variant);
    case kDataBar:
      return gtin;
    case kDataBarLimited:
      return (variant == 0 ? '0' : '1') + digits.substr(0, 12);
    case kDataBarExpanded:
      return gtin + "(10)" + digits.substr(20);
    case kCode11:
      return digits.substr(20) + '-' + some(3, 8);
    case kPostnet:
      return one_of({digits.substr(0, 5), digits.substr(0, 9), digits.substr(0, 11)});
    case kPlanet:
      return digits.substr(0, variant == 0 ? 11 : 13);
    case kMsi:
    case kIndustrial2of5:
    case kIata2of5:
    case kMatrix2of5:
      return some(6, 10);
    default:
      const std::string_view alphabet = traits_of(symbology).alphabet;
      return alphabet.empty() ? mixed : random.text(alphabet, 5, 9);
  }
}

// Nothing for a symbology whose length is not free.
std::optional<std::string> text_of_digits(Symbology symbology, int digits, Random& random) {
  if (symbology == Symbology::kItf) return random.digits(digits + digits % 2);
  if (symbology == Symbology::kCode39) return random.digits(digits);
  if (symbology == Symbology::kCodabar) return 'A' + random.digits(digits) + 'B';
  return std::nullopt;
}

}  // namespace

Pattern printed_symbol(Symbology symbology, std::string_view text) {
  Pattern pattern = encode(symbology, text);
  if (symbology == Symbology::kCode128) pattern.rows = zint_rows(symbology, pattern.text);
  if (symbology == Symbology::kGs1128) {
    std::string squared = pattern.text;
    std::replace(squared.begin(), squared.end(), '(', '[');
    std::replace(squared.begin(), squared.end(), ')', ']');
    pattern.rows = zint_rows(symbology, squared);
  }
  return pattern;
}

Pattern random_symbol(Symbology symbology, Random& random, int digits) {
  const auto text = digits > 0 ? text_of_digits(symbology, digits, random) : std::nullopt;
  Pattern pattern = printed_symbol(symbology, text ? *text : random_text(symbology, random));
  if (pattern.rows.size() == 1) pattern.rows[0].height = random.integer(24, 56);
  return pattern;
}

Pattern random_code128(int characters, Random& random) {
  const std::string text = random.text(kCapitalsAndDigits, std::max(characters, 1), std::max(characters, 1));
  Pattern pattern = {Symbology::kCode128, text, zint_rows(Symbology::kCode128, text), {}};
  pattern.rows[0].height = random.integer(24, 56);
  return pattern;
}

}  // namespace beltscan
