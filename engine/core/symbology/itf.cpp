// Interleaved 2 of 5: of each pair of digits, the first is in the bars and the second in the spaces.

#include "core/symbology/profiles.h"
#include "core/symbology/traits.h"
#include "core/symbology/two_of_five.h"

namespace beltscan {
namespace {

std::optional<Match> match_itf(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  // A part of a symbol has another length, so with only one the frame's edge may stand for a quiet zone.
  const bool is_fixed = has_one_length(Symbology::kItf, options);
  if (!reader.begins_quietly() && !(is_fixed && reader.begins_at_frame_edge())) return std::nullopt;
  if (reader.peek(4) != wide_bits("nnnn") || reader.read_character(4) < 0) return std::nullopt;
  std::string digits;
  while (!reader.ends_after(3) && !(is_fixed && reader.ends_at_frame_edge_after(3))) {
    const int bits = reader.read_character(10);
    if (bits == NarrowWideReader::kUnreadable) return std::nullopt;
    for (const int digit : {kTwoOfFive[bars_of(bits)], kTwoOfFive[spaces_of(bits)]}) {
      if (digit < 0) return std::nullopt;
      digits += static_cast<char>('0' + digit);
    }
  }
  const SymbologyOptions& own = options[Symbology::kItf];
  if (reader.read_character(3) != wide_bits("wnn")) return std::nullopt;
  return reader.match(Symbology::kItf, digits, own.check == Check::kRequired ? "]I1" : "]I0",
                      passes_optional_mod10(digits, own));
}

Lattice itf_lattice() {
  std::vector<std::string> pairs;
  for (const std::string_view bars : kTwoOfFivePatterns) {
    for (const std::string_view spaces : kTwoOfFivePatterns) {
      std::string& pair = pairs.emplace_back();
      for (std::size_t i = 0; i < bars.size(); ++i) pair += {bars[i], spaces[i]};
    }
  }
  return Lattice::looped(Symbology::kItf, GlyphSet::one("nnnn"), {std::move(pairs)}, GlyphSet::one("wnn"));
}

}  // namespace

extern constinit const Traits kItfTraits = {
    .info = {Symbology::kItf, "itf", true, 6, "Interleaved 2 of 5"},
    .other_names = "i25 i2of5 interleaved2of5",
    .schemes = kOptionalMod10,
    .has_two_widths = true,
    .may_be_a_part = always,
    .match = match_itf,
    .lattice = itf_lattice,
    .encoder = "C25INTER",
    .alphabet = kDigits,
};

}  // namespace beltscan
