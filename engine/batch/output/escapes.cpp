#include "batch/output/escapes.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "beltscan/formats.h"
#include "core/text.h"

namespace beltscan {
namespace {

constexpr std::string_view kOpen = "⟨";
constexpr std::string_view kClose = "⟩";
constexpr std::size_t kEscapeBytes = kOpen.size() + 2 + kClose.size();
constexpr char32_t kFirstPicture = 0x2400;
constexpr char32_t kDeletePicture = 0x2421;

bool is_c1_control(char32_t code) {
  return code >= 0x80 && code <= 0x9F;
}
bool is_picture(char32_t code) {
  return (code >= kFirstPicture && code < kFirstPicture + 32) || code == kDeletePicture;
}
std::string escape(unsigned byte) {
  return fmt::format("{}{:02X}{}", kOpen, byte, kClose);
}

// The byte of the escape that `text` begins with.
std::optional<unsigned> escaped_byte(std::string_view text) {
  if (text.size() < kEscapeBytes || !text.starts_with(kOpen)) return std::nullopt;
  const std::string_view digits = text.substr(kOpen.size(), 2);
  if (digits.find_first_not_of("0123456789ABCDEF") != std::string_view::npos) return std::nullopt;
  if (!text.substr(kOpen.size() + 2).starts_with(kClose)) return std::nullopt;
  unsigned byte = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16);
  return byte;
}

// Copies `text`, letting `replace` write something else for each character for which it returns true.
template <typename Replace>
std::string map_characters(std::string_view text, const Replace& replace) {
  std::string result;
  while (!text.empty()) {
    const CodePoint code = first_code_point(text).value_or(CodePoint{0xFFFD, 1});
    if (!replace(code.value, result)) result += text.substr(0, code.bytes);
    text.remove_prefix(code.bytes);
  }
  return result;
}

template <typename Append>
std::string map_escapes(std::string_view text, const Append& append) {
  if (is_ascii(text)) return std::string(text);
  std::string result;
  while (!text.empty()) {
    const auto byte = escaped_byte(text);
    byte ? append(result, *byte) : result.push_back(text[0]);
    text.remove_prefix(byte ? kEscapeBytes : 1);
  }
  return result;
}

}  // namespace

std::string escape_file_name(std::string_view bytes) {
  if (is_ascii(bytes)) return std::string(bytes);
  std::string text;
  while (!bytes.empty()) {
    const auto code = first_code_point(bytes);
    const std::string_view character = bytes.substr(0, code ? code->bytes : 1);
    if (!code || is_c1_control(code->value) || is_picture(code->value) || escaped_byte(bytes)) {
      for (const char byte : character) text += escape(static_cast<unsigned char>(byte));
    } else {
      text += character;
    }
    bytes.remove_prefix(character.size());
  }
  return text;
}

std::string unescape_file_name(std::string_view text) {
  return map_escapes(text, [](std::string& bytes, unsigned byte) { bytes += static_cast<char>(byte); });
}

std::string escape_controls(std::string_view utf8) {
  if (std::ranges::all_of(utf8, [](char byte) { return byte >= ' ' && byte <= '~'; }))
    return std::string(utf8);
  return map_characters(utf8, [](char32_t code, std::string& text) {
    if (is_c1_control(code)) text += escape(code);
    if (code < 32 || code == 127) append_utf8(text, code == 127 ? kDeletePicture : kFirstPicture + code);
    return code < 32 || code == 127 || is_c1_control(code);
  });
}

std::string unescape_control_pictures(std::string_view text) {
  if (is_ascii(text)) return std::string(text);
  return map_characters(text, [](char32_t code, std::string& plain) {
    if (is_picture(code)) plain += static_cast<char>(code == kDeletePicture ? 127 : code - kFirstPicture);
    return is_picture(code);
  });
}

std::string unescape_controls(std::string_view text) {
  return map_escapes(unescape_control_pictures(text), append_utf8);
}

std::string csv_cell(std::string_view utf8, bool formula_guard) {
  std::string text = escape_controls(utf8);
  if (text.find_first_of(formula_guard ? "'=+-@" : "'") == 0) text.insert(0, 1, '\'');
  // Semicolons too: where they are the separator, a spreadsheet would begin a new cell at one.
  if (text.find_first_of(",;\"") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char byte : text) quoted.append(byte == '"' ? 2 : 1, byte);
  return quoted + '"';
}

std::string_view without_guard(std::string_view cell) {
  return cell.starts_with('\'') && cell.find_first_of("'=+-@", 1) == 1 ? cell.substr(1) : cell;
}

std::string printable(std::string_view text) {
  return escape_controls(escape_file_name(text));
}

}  // namespace beltscan
