#include "lab/parcels/number_keys.h"

#include <algorithm>

#include "core/carriers/carrier_table.h"
#include "core/text.h"

namespace beltscan {
namespace {

// No key of a text holds it, so it can set a carrier's name apart from the number.
constexpr char kGroupSeparator = '\x1D';

// Numbers that are copied from web pages and documents bring many kinds of space with them.
bool is_space(char32_t code) {
  constexpr std::u32string_view kOthers = U" \t\r\n\x1D\u00A0\u202F\u2060\u3000\uFEFF";
  return kOthers.find(code) != std::u32string_view::npos || (code >= 0x2000 && code <= 0x200F);
}

// Symbols hold Latin-1 at most.
bool is_small_letter(char32_t code) {
  return (code >= 'a' && code <= 'z') || (code >= 0xE0 && code <= 0xFE && code != 0xF7);
}

std::string carrier_key(std::string_view carrier, std::string_view number) {
  return std::string(carrier).append(1, kGroupSeparator).append(number);
}

}  // namespace

std::string key_of(std::string_view text) {
  if (std::ranges::all_of(text, [](char byte) { return byte > ' ' && byte < 'a'; })) return std::string(text);
  std::string key;
  while (!text.empty()) {
    const CodePoint code = first_code_point(text).value_or(CodePoint{0xFFFD, 1});
    if (!is_space(code.value)) append_utf8(key, is_small_letter(code.value) ? code.value - 0x20 : code.value);
    text.remove_prefix(code.bytes);
  }
  return key;
}

std::string shape_of(std::string_view key) {
  std::string shape(key);
  for (char& byte : shape) {
    if (byte >= '0' && byte <= '9') byte = '9';
    if (byte >= 'A' && byte <= 'Z') byte = 'A';
  }
  return shape;
}

std::vector<std::string> keys_of_typed(std::string_view typed) {
  std::vector<std::string> keys = {key_of(typed)};
  for (const Carrier& carrier : carrier_table()) {
    const std::string number = carrier.number_typed_as != nullptr ? carrier.number_typed_as(keys[0]) : "";
    if (!number.empty()) keys.push_back(carrier_key(carrier.name, number));
  }
  return keys;
}

std::vector<std::string> keys_of(const Symbol& symbol) {
  std::vector<std::string> keys;
  const auto add = [&](std::string key) {
    if (!key.empty() && std::ranges::count(keys, key) == 0) keys.push_back(std::move(key));
  };
  add(key_of(symbol.text));
  if (symbol.raw != symbol.text) add(key_of(symbol.raw));
  if (symbol.tracking) {
    add(symbol.tracking->number);
    add(carrier_key(symbol.tracking->carrier, symbol.tracking->number));
  }
  return keys;
}

std::string_view number_in(std::string_view key) {
  return key.substr(key.find(kGroupSeparator) + 1);
}

}  // namespace beltscan
