// Industrial and IATA 2 of 5, whose digits are five bars, and Matrix 2 of 5, with three bars and two spaces.

#include "core/symbology/traits.h"
#include "core/symbology/two_of_five.h"

namespace beltscan {
namespace {

// Narrow widths. Matrix 2 of 5 begins and ends with a bar that may be wider than its wide ones.
constexpr float kMinGuardBar = 1.8F;
constexpr float kMaxGuardBar = 6;
constexpr float kMaxGap = 3.2F;

std::optional<std::string> read_bars_only(NarrowWideReader& reader, std::string_view start,
                                          std::string_view stop) {
  if (!reader.begins_quietly() || !reader.expect(start)) return std::nullopt;
  std::string digits;
  while (reader.skip(0, kMaxGap)) {
    if (reader.ends_after(count_of(stop))) return reader.expect(stop) ? std::optional(digits) : std::nullopt;
    const int bits = reader.read(9);
    if (bits == NarrowWideReader::kUnreadable || spaces_of(2 * bits) != 0) break;
    const int digit = kTwoOfFive[bars_of(2 * bits)];
    if (digit < 0) break;
    digits += static_cast<char>('0' + digit);
  }
  return std::nullopt;
}

bool read_matrix_guard(NarrowWideReader& reader) {
  return reader.skip(kMinGuardBar, kMaxGuardBar) && reader.expect("nnnn");
}

std::optional<Match> match_industrial2of5(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  auto digits = read_bars_only(reader, "wnwnn", "wnnnw");
  if (!digits) return std::nullopt;
  return reader.match(Symbology::kIndustrial2of5, *digits, "]S0",
                      passes_optional_mod10(*digits, options[Symbology::kIndustrial2of5]));
}

std::optional<Match> match_iata2of5(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  auto digits = read_bars_only(reader, "nnn", "wnn");
  const SymbologyOptions& own = options[Symbology::kIata2of5];
  if (!digits) return std::nullopt;
  return reader.match(Symbology::kIata2of5, *digits, own.check == Check::kRequired ? "]R1" : "]R0",
                      passes_optional_mod10(*digits, own));
}

std::optional<Match> match_matrix2of5(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  if (!reader.begins_quietly() || !read_matrix_guard(reader)) return std::nullopt;
  std::string digits;
  while (reader.skip(0, kMaxGap)) {
    if (reader.ends_after(5)) {
      if (!read_matrix_guard(reader)) break;
      return reader.match(Symbology::kMatrix2of5, digits, "]X0",
                          passes_optional_mod10(digits, options[Symbology::kMatrix2of5]));
    }
    const int digit = kTwoOfFive[reader.read(5)];
    if (digit < 0) break;
    digits += static_cast<char>('0' + digit);
  }
  return std::nullopt;
}

}  // namespace

extern constinit const Traits kIndustrial2of5Traits = {
    .info = {Symbology::kIndustrial2of5, "industrial2of5", false, 6, "Industrial 2 of 5"},
    .schemes = kOptionalMod10,
    .has_two_widths = true,
    .may_be_a_part = always,
    .match = match_industrial2of5,
    .encoder = "C25IND",
    .alphabet = kDigits,
};

extern constinit const Traits kIata2of5Traits = {
    .info = {Symbology::kIata2of5, "iata2of5", false, 6, "IATA 2 of 5"},
    .schemes = kOptionalMod10,
    .has_two_widths = true,
    .may_be_a_part = always,
    .match = match_iata2of5,
    .encoder = "C25IATA",
    .alphabet = kDigits,
};

extern constinit const Traits kMatrix2of5Traits = {
    .info = {Symbology::kMatrix2of5, "matrix2of5", false, 6, "Matrix 2 of 5"},
    .schemes = kOptionalMod10,
    .has_two_widths = true,
    .may_be_a_part = always,
    .match = match_matrix2of5,
    .encoder = "C25STANDARD",
    .alphabet = kDigits,
};

}  // namespace beltscan
