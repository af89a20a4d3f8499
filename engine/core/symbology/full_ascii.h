#pragma once

#include <optional>
#include <string_view>

namespace beltscan {

// The 43 characters of Code 39 and Code 93, by value.
inline constexpr std::string_view kCode39Alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

// The ASCII character that one of `$%/+` and a capital letter stand for, in both codes.
constexpr std::optional<char> full_ascii_pair(char shift, char letter) {
  if (letter < 'A' || letter > 'Z') return std::nullopt;
  const int place = letter - 'A';
  if (shift == '$') return static_cast<char>(1 + place);
  if (shift == '+') return static_cast<char>('a' + place);
  if (shift == '/')
    return letter <= 'O' || letter == 'Z' ? std::optional(static_cast<char>('!' + place)) : std::nullopt;
  constexpr std::string_view kAfterPercent("\x1B\x1C\x1D\x1E\x1F;<=>?[\\]^_{|}~\x7F\0@`\x7F\x7F\x7F", 26);
  return kAfterPercent[place];
}

}  // namespace beltscan
