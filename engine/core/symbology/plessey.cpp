// Plessey: each hexadecimal digit is four bits, lowest first, and eight bits of CRC follow them. A 1 is a
// wide bar and a narrow space, and a 0 the opposite.

#include "core/symbology/narrow_wide.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

constexpr std::array<std::string_view, 16> kPatterns = {
    "nwnwnwnw", "wnnwnwnw", "nwwnnwnw", "wnwnnwnw", "nwnwwnnw", "wnnwwnnw", "nwwnwnnw", "wnwnwnnw",
    "nwnwnwwn", "wnnwnwwn", "nwwnnwwn", "wnwnnwwn", "nwnwwnwn", "wnnwwnwn", "nwwnwnwn", "wnwnwnwn"};
constexpr NarrowWideTable<8> kTable(kPatterns);
constexpr std::string_view kAlphabet = "0123456789ABCDEF";
constexpr unsigned kPolynomial = 0b1'1110'1001;
// Narrow widths. The termination bar is a wide bar from some printers, and a whole bit's pitch from others.
constexpr float kMinTerminationBar = 1.6F;
constexpr float kMaxTerminationBar = 6;

std::optional<Match> match_plessey(const Runs& runs, int first, const DecodeOptions& /*options*/) {
  NarrowWideReader reader(runs, first);
  if (!reader.begins_quietly() || !reader.expect("wnwnnwwn")) return std::nullopt;
  std::string text;
  unsigned remainder = 0;
  while (!reader.ends_after(9)) {
    const int value = kTable[reader.read(8)];
    if (value < 0) return std::nullopt;
    text += kAlphabet[value];
    for (int bit = 0; bit < 4; ++bit) {
      remainder = remainder << 1 | (value >> bit & 1);
      if (remainder > 0xFF) remainder ^= kPolynomial;
    }
  }
  if (!reader.skip(kMinTerminationBar, kMaxTerminationBar) || !reader.expect("wnwnnwnw")) return std::nullopt;
  if (text.size() < 2) return std::nullopt;
  text.resize(text.size() - 2);
  return reader.match(Symbology::kPlessey, std::move(text), "]P0", remainder == 0);
}

}  // namespace

extern constinit const Traits kPlesseyTraits = {
    .info = {Symbology::kPlessey, "plessey", false, 4, "Plessey"},
    .check = CheckStrength::catching_any_one(256),
    .has_two_widths = true,
    .match = match_plessey,
    .encoder = "PLESSEY",
    .alphabet = kAlphabet,
};

}  // namespace beltscan
