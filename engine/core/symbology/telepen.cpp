// Telepen: a stream of ASCII bytes with even parity, lowest bit first. Each bar and space stands for a few
// bits.

#include <bit>

#include "core/symbology/narrow_wide.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

// By wide_bits of the pair. Narrow-wide both opens and closes a run of ones between two zeros.
constexpr std::array<std::string_view, 4> kBitsOfPair = {"1", "01", "00", "010"};
constexpr int kBracket = wide_bits("nw");
constexpr std::string_view kStart = "nnnnnnnnnnww";  // an underscore
constexpr std::string_view kStop = "wwnnnnnnnnn";    // a z, whose last space is part of the quiet zone

int read_character(NarrowWideReader& reader) {
  unsigned byte = 0;
  int filled = 0;
  bool in_run = false;
  while (filled < 8) {
    const int pair = reader.read(2);
    if (pair == NarrowWideReader::kUnreadable || (in_run && pair > kBracket)) return -1;
    for (const char bit : in_run&& pair == kBracket ? "10" : kBitsOfPair[pair]) {
      byte |= static_cast<unsigned>(bit == '1') << filled++;
    }
    if (pair == kBracket) in_run = !in_run;
  }
  return filled == 8 && std::popcount(byte) % 2 == 0 ? static_cast<int>(byte & 0x7F) : -1;
}

std::optional<std::string> as_digit_pairs(std::string_view text) {
  constexpr char kFirstWithX = 17;
  constexpr char kFirstPair = 27;
  std::string digits;
  for (const char code : text) {
    if (code < kFirstWithX || code >= kFirstPair + 100) return std::nullopt;
    if (code < kFirstPair) {
      digits += {static_cast<char>('0' + code - kFirstWithX), 'X'};
    } else {
      digits += {static_cast<char>('0' + (code - kFirstPair) / 10),
                 static_cast<char>('0' + (code - kFirstPair) % 10)};
    }
  }
  return digits;
}

bool at_stop(NarrowWideReader reader) {
  return reader.expect(kStop) && reader.ends_apart();
}

std::optional<Match> match_telepen(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  if (!reader.begins_apart() || !reader.expect(kStart)) return std::nullopt;
  std::string text;
  int sum = 0;
  while (!at_stop(reader)) {
    const int character = read_character(reader);
    if (character < 0) return std::nullopt;
    text += static_cast<char>(character);
    sum += character;
  }
  reader.expect(kStop);
  if (text.empty()) return std::nullopt;
  text.pop_back();
  if (!options.telepen_numeric)
    return reader.match(Symbology::kTelepen, std::move(text), "]B0", sum % 127 == 0);
  auto digits = as_digit_pairs(text);
  return digits ? std::optional(reader.match(Symbology::kTelepen, std::move(*digits), "]B1", sum % 127 == 0))
                : std::nullopt;
}

}  // namespace

extern constinit const Traits kTelepenTraits = {
    .info = {Symbology::kTelepen, "telepen", true, 1, "Telepen"},
    .strength = Strength::kStrong,
    .has_two_widths = true,
    .match = match_telepen,
    .encoder = "TELEPEN",
};

}  // namespace beltscan
