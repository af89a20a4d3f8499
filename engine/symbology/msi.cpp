// MSI: each digit is four bits, highest first. A 1 is a wide bar and a narrow space, and a 0 the opposite.

#include "common/check_digit.h"
#include "symbology/matchers.h"
#include "symbology/narrow_wide.h"

namespace beltscan {
namespace {

constexpr std::array<std::string_view, 10> kPatterns = {"nwnwnwnw", "nwnwnwwn", "nwnwwnnw", "nwnwwnwn",
                                                        "nwwnnwnw", "nwwnnwwn", "nwwnwnnw", "nwwnwnwn",
                                                        "wnnwnwnw", "wnnwnwwn"};
constexpr NarrowWideTable<8> kTable(kPatterns);

bool pop_luhn(std::vector<int>& digits) {
  int sum = 0;
  bool doubled = false;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit, doubled = !doubled) {
    sum += doubled ? 2 * *digit % 10 + *digit / 5 : *digit;
  }
  if (digits.empty()) return false;
  digits.pop_back();
  return sum % 10 == 0;
}

// IBM's weights. A check of ten is printed as two digits.
bool ends_with_mod11(std::vector<int> digits) {
  const auto check = [&] { return (11 - cyclic_weighted_sum(digits, 2, 7) % 11) % 11; };
  if (digits.size() < 2) return false;
  const int last = digits.back();
  digits.pop_back();
  if (check() == last) return true;
  const int before_last = digits.back();
  digits.pop_back();
  return last == 0 && before_last == 1 && check() == 10;
}

bool passes(std::vector<int> digits, Check check) {
  if (check == Check::kNone) return true;
  if (check == Check::kMod11) return ends_with_mod11(digits);
  if (!pop_luhn(digits)) return false;
  if (check == Check::kMod1110) return ends_with_mod11(digits);
  return check != Check::kMod1010 || pop_luhn(digits);
}

}  // namespace

std::optional<Match> match_msi(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  if (!reader.begins_quietly() || !reader.expect("wn")) return std::nullopt;
  std::vector<int> digits;
  std::string text;
  while (!reader.ends_after(3)) {
    digits.push_back(kTable[reader.read(8)]);
    if (digits.back() < 0) return std::nullopt;
    text += static_cast<char>('0' + digits.back());
  }
  if (!reader.expect("nwn") || !passes(std::move(digits), options[Symbology::kMsi].check))
    return std::nullopt;
  return reader.match(Symbology::kMsi, std::move(text), "]M0");
}

}  // namespace beltscan
