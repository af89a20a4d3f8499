#pragma once

#include <string>
#include <string_view>

// What spreadsheets do to long numbers, and what people do to stop them.
namespace beltscan {

// A spreadsheet keeps this many digits of a number, and makes the rest zeros.
inline constexpr std::size_t kDigitsKept = 15;

// The text of a cell that may be written as ="0123", or with the escapes of our own CSV.
std::string plain_text(std::string_view cell);

// As in 6.14141E+15.
bool is_scientific(std::string_view text);

// Whether a spreadsheet would make `text` of `number`, by dropping zeros at its start or digits at its end.
bool may_be_ruined_from(std::string_view text, std::string_view number);

}  // namespace beltscan
