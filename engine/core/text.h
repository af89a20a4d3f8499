#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace beltscan {

std::vector<std::string_view> split(std::string_view text, char separator);
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
// The name's letters and digits alone, in small letters. That is what its spellings have in common.
std::string letters_and_digits(std::string_view name);
bool all_digits(std::string_view text);
bool is_ascii(std::string_view text);

// Parses the whole of `text` as a number, or returns nothing.
template <typename Number>
std::optional<Number> parse_number(std::string_view text) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return value;
}

struct CodePoint {
  char32_t value;
  std::size_t bytes;
};

// The character that `text` begins with, unless it is not well-formed UTF-8.
std::optional<CodePoint> first_code_point(std::string_view text);
void append_utf8(std::string& text, char32_t code_point);

// The cause of the last failed system call, in words.
std::string system_error_text();

}  // namespace beltscan
