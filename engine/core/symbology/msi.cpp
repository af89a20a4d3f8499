// MSI: each digit is four bits, highest first. A 1 is a wide bar and a narrow space, and a 0 the opposite.

#include "core/symbology/check_digit.h"
#include "core/symbology/narrow_wide.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

constexpr std::array<std::string_view, 10> kPatterns = {"nwnwnwnw", "nwnwnwwn", "nwnwwnnw", "nwnwwnwn",
                                                        "nwwnnwnw", "nwwnnwwn", "nwwnwnnw", "nwwnwnwn",
                                                        "wnnwnwnw", "wnnwnwwn"};
constexpr NarrowWideTable<8> kTable(kPatterns);
constexpr auto kSchemes =
    std::to_array<CheckScheme>({{"mod10", Check::kMod10, CheckStrength::catching_any_one(10)},
                                {"mod1010", Check::kMod1010, CheckStrength::catching_any_one(100)},
                                {"mod11", Check::kMod11, CheckStrength::catching_any_one(11)},
                                {"mod1110", Check::kMod1110, CheckStrength::catching_any_one(110)},
                                {"none", Check::kNone, {}}});

// IBM's weights. A check of ten is printed as two digits.
bool ends_with_mod11(std::string_view text) {
  std::vector<int> digits;
  for (const char digit : text) digits.push_back(digit - '0');
  const auto check = [&] { return (11 - cyclic_weighted_sum(digits, 2, 7) % 11) % 11; };
  if (digits.size() < 2) return false;
  const int last = digits.back();
  digits.pop_back();
  if (check() == last) return true;
  const int before_last = digits.back();
  digits.pop_back();
  return last == 0 && before_last == 1 && check() == 10;
}

bool passes(std::string_view digits, Check check) {
  if (check == Check::kNone) return true;
  if (check == Check::kMod11) return ends_with_mod11(digits);
  if (!ends_with_luhn(digits)) return false;
  digits.remove_suffix(1);
  if (check == Check::kMod1110) return ends_with_mod11(digits);
  return check != Check::kMod1010 || ends_with_luhn(digits);
}

std::optional<Match> match_msi(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  if (!reader.begins_quietly() || !reader.expect("wn")) return std::nullopt;
  std::string text;
  while (!reader.ends_after(3)) {
    const int digit = kTable[reader.read(8)];
    if (digit < 0) return std::nullopt;
    text += static_cast<char>('0' + digit);
  }
  if (!reader.expect("nwn")) return std::nullopt;
  return reader.match(Symbology::kMsi, text, "]M0", passes(text, options[Symbology::kMsi].check));
}

}  // namespace

extern constinit const Traits kMsiTraits = {
    .info = {Symbology::kMsi, "msi", false, 4, "MSI (Modified Plessey)"},
    .other_names = "msiplessey",
    .check = CheckStrength::catching_any_one(10),
    .schemes = kSchemes,
    .has_two_widths = true,
    .may_be_a_part = always,
    .match = match_msi,
    .encoder = "MSI_PLESSEY",
    .alphabet = kDigits,
};

}  // namespace beltscan
