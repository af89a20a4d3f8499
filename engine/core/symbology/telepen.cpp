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
constexpr char kSwitch = 16;  // DLE: from digit pairs to ASCII, or back

// Each start has its own stop, whose last space is part of the quiet zone.
struct Guards {
  std::string_view start;
  std::string_view stop;
};
constexpr std::array<Guards, 3> kGuards = {
    {{"nnnnnnnnnnww", "wwnnnnnnnnn"}, {"nnnnnnnnwnnw", "wnnwnnnnnnn"}, {"nnnnnnwnnnnw", "wnnnnwnnnnn"}}};
enum Opening : std::uint8_t { kAscii, kDigitsFirst, kAsciiFirst };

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

bool at_stop(NarrowWideReader reader, std::string_view stop) {
  return reader.expect(stop) && reader.ends_apart();
}

std::optional<Match> interpret(const NarrowWideReader& reader, std::string_view text, Opening opening,
                               bool holds) {
  const auto match = [&](std::string data, std::string_view aim_id) {
    return reader.match(Symbology::kTelepen, std::move(data), aim_id, holds);
  };
  const std::size_t place = opening == kAscii ? std::string_view::npos : text.find(kSwitch);
  const bool switches = place != std::string_view::npos;
  const std::string first(text.substr(0, place));
  const std::string second(switches ? text.substr(place + 1) : "");
  if (opening != kDigitsFirst && !switches) return match(first, "]B0");
  const auto digits = as_digit_pairs(opening == kDigitsFirst ? first : second);
  if (!digits) return std::nullopt;
  if (opening == kAsciiFirst) return match(first + *digits, "]B4");
  return match(*digits + second, switches ? "]B2" : "]B1");
}

std::optional<Match> match_telepen(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  if (!reader.begins_apart()) return std::nullopt;
  const int start = reader.read(count_of(kGuards[0].start));
  const auto* guards =
      std::ranges::find(kGuards, start, [](const Guards& own) { return wide_bits(own.start); });
  if (guards == kGuards.end()) return std::nullopt;
  std::string text;
  int sum = 0;
  while (!at_stop(reader, guards->stop)) {
    const int character = read_character(reader);
    if (character < 0) return std::nullopt;
    text += static_cast<char>(character);
    sum += character;
  }
  reader.expect(guards->stop);
  if (text.empty()) return std::nullopt;
  text.pop_back();
  // Most digit pairs are printed with the start for ASCII, and only the option tells them apart.
  const auto opening = static_cast<Opening>(guards - kGuards.begin());
  return interpret(reader, text, opening == kAscii && options.telepen_numeric ? kDigitsFirst : opening,
                   sum % 127 == 0);
}

}  // namespace

extern constinit const Traits kTelepenTraits = {
    .info = {Symbology::kTelepen, "telepen", true, 1, "Telepen"},
    .check = CheckStrength::catching_any_one(127),
    .has_two_widths = true,
    .match = match_telepen,
    .encoder = "TELEPEN",
};

}  // namespace beltscan
