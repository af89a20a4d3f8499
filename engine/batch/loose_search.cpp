#include "batch/loose_search.h"

#include <array>
#include <cstdint>

namespace beltscan {
namespace {

constexpr std::size_t kBlock = 64;
constexpr std::size_t kProbed = 5;  // characters that the first test looks at

// Folds the letter case. That makes a few marks alike too, which costs only a false alarm.
char folded(char byte) {
  return static_cast<char>(byte | 0x20);
}

// Controls, spaces, quotes, brackets, a few more marks, and all that is not ASCII.
bool is_passed_over(char byte) {
  return static_cast<std::int8_t>(byte) <= ')';
}

}  // namespace

LooseSearch::LooseSearch(std::string_view text) {
  // How a file spells a backslash or a character outside ASCII varies, so only a stretch between them is
  // sought.
  std::string stretch;
  for (const char byte : text) {
    if (byte == '\\' || (byte & 0x80) != 0) {
      stretch.clear();
    } else if (!is_passed_over(byte)) {
      stretch += folded(byte);
      if (stretch.size() > sought_.size()) sought_ = stretch;
    }
  }
}

// This loop has no branch, so that the compiler turns it into vector code.
bool LooseSearch::may_start_in_block(const char* block) const {
  std::array<char, kProbed> wanted{};
  sought_.copy(wanted.data(), kProbed);
  std::uint8_t any = 0;
  for (std::size_t at = 0; at < kBlock; ++at) {
    std::uint8_t fits = 1;
    for (std::size_t index = kProbed - 1; index > 0; --index) {
      const char byte = block[at + index];
      fits &= static_cast<std::uint8_t>(folded(byte) == wanted[index]);
      fits |= static_cast<std::uint8_t>(is_passed_over(byte));
      fits |= static_cast<std::uint8_t>(byte == '\\');
    }
    fits &= static_cast<std::uint8_t>(folded(block[at]) == wanted[0]);
    any |= fits;
  }
  return any != 0;
}

bool LooseSearch::starts(std::string_view bytes) const {
  constexpr std::size_t kJsonEscape = 6;  // \u001d
  std::size_t matched = 0;
  for (std::size_t at = 0; at < bytes.size() && matched < sought_.size(); ++at) {
    if (bytes[at] == '\\') {
      if (bytes.substr(at).starts_with("\\u")) at += kJsonEscape - 1;
    } else if (!is_passed_over(bytes[at]) && folded(bytes[at]) != sought_[matched++]) {
      return false;
    }
  }
  return matched == sought_.size();
}

std::size_t LooseSearch::first_in(std::string_view bytes) const {
  if (sought_.size() < kProbed) return 0;
  for (std::size_t block = 0; block < bytes.size(); block += kBlock) {
    if (block + kBlock + kProbed <= bytes.size() && !may_start_in_block(bytes.data() + block)) continue;
    const std::string_view own = bytes.substr(block, kBlock);
    for (std::size_t at = 0; at < own.size(); ++at) {
      if (folded(own[at]) == sought_[0] && starts(bytes.substr(block + at))) return block + at;
    }
  }
  return std::string_view::npos;
}

}  // namespace beltscan
