#include "lab/spreadsheet.h"

#include "batch/output/escapes.h"
#include "core/text.h"

namespace beltscan {

// People write ="0123" to keep a spreadsheet from taking it for a number.
std::string plain_text(std::string_view cell) {
  if (cell.size() > 3 && cell.starts_with("=\"") && cell.ends_with('"'))
    cell = cell.substr(2, cell.size() - 3);
  return unescape_controls(without_guard(cell));
}

bool is_scientific(std::string_view text) {
  const std::size_t exponent = lower_case(text).find("e+");
  if (exponent == std::string::npos || exponent == 0 || exponent + 2 == text.size()) return false;
  return text.find_first_not_of("0123456789.,") == exponent && all_digits(text.substr(exponent + 2));
}

bool may_be_ruined_from(std::string_view text, std::string_view number) {
  if (text.empty() || text == number || !all_digits(text) || !all_digits(number)) return false;
  number.remove_prefix(std::min(number.find_first_not_of('0'), number.size()));
  const bool is_rounded = text.size() == number.size() && text.size() > kDigitsKept &&
                          text.find_last_not_of('0') < kDigitsKept &&
                          text.starts_with(number.substr(0, kDigitsKept - 1));
  return text == number || is_rounded;
}

}  // namespace beltscan
