#include "lab/parcels/ruined_numbers.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/text.h"
#include "lab/parcels/number_keys.h"
#include "lab/spreadsheet.h"

namespace beltscan {
namespace {

constexpr std::size_t kMostZerosLost = 4;
// One number in a thousand ends in so many zeros by itself.
constexpr std::size_t kSuspectZeros = 3;

// What spreadsheets make of these digits: some cut the last ones off, and some round.
std::vector<std::string> ruins_of(std::string_view digits) {
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  std::vector<std::string> ruins = {std::string(digits)};
  if (digits.size() <= kDigitsKept) return ruins;
  const std::int64_t kept = parse_number<std::int64_t>(digits.substr(0, kDigitsKept)).value_or(0);
  const std::string zeros(digits.size() - kDigitsKept, '0');
  ruins.push_back(std::to_string(kept) + zeros);
  if (digits[kDigitsKept] >= '5') ruins.push_back(std::to_string(kept + 1) + zeros);
  return ruins;
}

// As in 1,234,567 or 1234567.00.
bool is_formatted_as_amount(std::string_view key) {
  const std::size_t mark = key.find_last_of(".,");
  if (mark == std::string::npos || key.find_first_not_of("0123456789.,") != std::string::npos) return false;
  const std::string_view last = key.substr(mark + 1);
  return last.size() == 3 || last.find_first_not_of('0') == std::string::npos;
}

}  // namespace

RuinedNumbers::RuinedNumbers(const Manifest& manifest) : manifest_(&manifest) {
  std::map<std::size_t, std::size_t> by_length;
  for (std::size_t index = 0; index < manifest.size(); ++index) {
    const std::string key = key_of(manifest.number(index));
    if (all_digits(key) && 2 * ++by_length[key.size()] > manifest.size()) usual_digits_ = key.size();
  }
}

void RuinedNumbers::add_stranger(const std::vector<std::string>& keys) {
  for (const std::string& key : keys) {
    if (!all_digits(key)) continue;
    for (const std::size_t index : manifest_->matches(ruins_of(key))) originals_.try_emplace(index, key);
  }
}

std::string RuinedNumbers::ruin_of(std::size_t index) const {
  const std::string key = key_of(manifest_->number(index));
  if (is_scientific(key)) return "has been rounded";
  if (is_formatted_as_amount(key)) return "has been formatted as an amount";
  if (!all_digits(key)) return {};
  if (const auto original = originals_.find(index); original != originals_.end())
    return fmt::format("may be {}, {}", original->second,
                       original->second.ends_with(key) ? "without its leading zeros" : "rounded");
  if (key[0] == '0') return {};
  if (key.size() >= kDigitsKept + kSuspectZeros && key.find_last_not_of('0') < kDigitsKept)
    return fmt::format("seems to be rounded to {} digits", kDigitsKept);
  if (key.size() < usual_digits_ && key.size() + kMostZerosLost >= usual_digits_)
    return "is shorter than most, and may have lost leading zeros";
  return {};
}

}  // namespace beltscan
