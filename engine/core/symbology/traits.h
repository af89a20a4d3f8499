#pragma once

#include <vector>

#include "core/symbology/lattice.h"
#include "core/symbology/match.h"

namespace beltscan {

// A value of `--check NAME=SCHEME`. If the option names no scheme, the symbology's first is meant.
struct CheckScheme {
  std::string_view name;
  Check check;
  CheckStrength strength;
};

// All that the rest of the engine knows of a symbology. Each states its own, in its file.
struct Traits {
  SymbologyInfo info;
  std::string_view other_names{};  // in small letters and digits, separated by spaces
  CheckStrength check{};           // unless the options name one of its schemes
  std::span<const CheckScheme> schemes{};
  bool has_two_widths = false;
  std::span<const Lattice> (*addons)() = nullptr;  // the lattices of the add-ons that may follow it
  int guard_letters = 0;  // the start and stop letters in its text, which do not count towards its length

  // Whether a part of a longer symbol, with paper at its end, can pass for this one. Null means never.
  bool (*may_be_a_part)(const Match&) = nullptr;
  // Whether no cut through its other characters can look like its stop. The stub of another label may then
  // stand close beside it.
  bool has_unique_stop = false;

  // A symbology is read in one of three ways: from a quiet zone on, piece by piece in both directions, or by
  // whether each bar is tall. These functions do not ask whether the symbology is enabled.
  Matcher* match = nullptr;
  void (*find_pieces)(const Runs&, std::vector<Match>&) = nullptr;
  // Returns the data of the symbol that the pieces make up, if there is one in each slot and they pass its
  // check.
  std::optional<std::string> (*assemble)(std::span<const Piece>) = nullptr;
  std::optional<Match> (*match_heights)(const std::vector<bool>& tall) = nullptr;

  // This is set if it differs from another symbology only in its data. It is then fitted and judged as that.
  std::optional<Symbology> has_bars_of{};
  // This is set if the symbology can be fitted when it is blurred or misprinted.
  Lattice (*lattice)() = nullptr;

  // These are for drawing it. `encoder` is libzint's name for it without BARCODE_, and `alphabet` is what its
  // text may hold, where empty means all of ASCII.
  std::string_view encoder{};
  std::string_view alphabet{};

  [[nodiscard]] bool takes_addon() const { return addons != nullptr; }
};

inline bool always(const Match& /*match*/) {
  return true;
}

inline constexpr std::string_view kDigits = "0123456789";

// All symbologies, with the better checked ones first. That is the order in which they are tried.
std::span<const Traits* const> registry();

const Traits& traits_of(Symbology symbology);

inline Symbology bars_of(Symbology symbology) {
  return traits_of(symbology).has_bars_of.value_or(symbology);
}

// What the symbology's check is worth under these options.
CheckStrength check_of(Symbology symbology, const DecodeOptions& options);

// Whether it passes about one guess in a hundred, or fewer.
inline bool is_strong(const CheckStrength& check) {
  return check.more_wrong < 0.02F;
}

// Whether it is strong enough to choose among the readings of one character.
inline bool can_repair(const CheckStrength& check) {
  return is_strong(check) && check.one_wrong == 0;
}

inline bool may_be_a_part(const Match& match) {
  const auto test = traits_of(match.symbology).may_be_a_part;
  return test != nullptr && test(match);
}

}  // namespace beltscan
