#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "beltscan/symbology.h"

// The options that decide what is read. These are plain values: threads may share one as long as none of them
// changes it.
namespace beltscan {

// The colour of the bars that are looked for.
enum class Polarity : std::uint8_t {
  kDark,   // dark bars on a light ground
  kLight,  // light bars on a dark ground
  kBoth,   // either of those
};

// How much work a poor symbol may be given.
enum class Effort : std::uint8_t {
  kFast,    // Reads only what single scanlines can, and still says why a symbol was not read.
  kNormal,  // Also recovers blurred, small and misprinted symbols.
  kMax,     // Does not skim, searches three times as widely, and may work eight times as long on a frame.
};

// Which of a symbology's optional check characters are required. A symbol without them is not read.
enum class Check : std::uint8_t {
  kUsual,          // None, except in Code 11 (one or two, by its length) and in MSI (one mod 10 digit).
  kRequired,       // The one optional check of Code 39, Codabar or a 2 of 5 code.
  kOneCharacter,   // Code 11 has one check character.
  kTwoCharacters,  // Code 11 has two.
  kMod10,          // MSI has a mod 10 digit.
  kMod1010,        // MSI has two mod 10 digits.
  kMod11,          // MSI has a mod 11 digit, with IBM's weights.
  kMod1110,        // MSI has a mod 11 digit and then a mod 10 digit.
  kNone,           // MSI has no check.
};

// A range of lengths in data characters, which includes both its ends.
struct LengthRange {
  int min;
  int max;
};

// The options of one symbology.
struct SymbologyOptions {
  // Whether it is read. Each symbology with a weak check is another way to misread, so enable only those that
  // your labels carry. DecodeOptions starts with those that are SymbologyInfo::on_by_default.
  bool enabled = false;

  // The check characters that are required. Requiring one lowers the risk of every read.
  Check check = Check::kUsual;

  // The lengths that are accepted. By default it is empty, which accepts SymbologyInfo::min_length and more.
  std::vector<LengthRange> lengths;
};

// Everything that decides what a frame gives. The same options and pixels give the same result on any
// machine.
struct DecodeOptions {
  static constexpr float kDefaultMaxRisk = 0.001F;

  // Enables the default symbologies.
  DecodeOptions();

  // The options of one symbology.
  SymbologyOptions& operator[](Symbology id) { return by_symbology.at(static_cast<std::size_t>(id)); }
  const SymbologyOptions& operator[](Symbology id) const {
    return by_symbology.at(static_cast<std::size_t>(id));
  }

  // Enables the symbologies and profiles in a list such as "default,industrial2of5", and disables all others.
  // Throws UsageError for a name that is not known.
  void set_symbologies(std::string_view list);

  // Adds accepted lengths from a rule such as "itf=8,12-14". Throws UsageError if the rule is malformed or
  // its name is not known.
  void set_length(std::string_view rule);

  // Requires a check, by a rule such as "code39" or "msi=mod1110". Throws UsageError if the name is not
  // known, or if that symbology has no such check.
  void set_check(std::string_view rule);

  // The options as one line of text. Two sets of options are the same exactly when these lines are equal.
  [[nodiscard]] std::string describe() const;

  // The options of each symbology, in the order of the enumeration.
  std::array<SymbologyOptions, kSymbologyCount> by_symbology;

  // The profiles that were asked for by name, in the order of the enumeration. If a profile's own symbology
  // is not enabled, only its symbols that fit the profile are read. By default there are none.
  std::bitset<kProfileCount> named_profiles;

  // Reads Code 39's pairs of characters, such as "+A", as full ASCII.
  bool full_ascii = false;

  // Reads a Telepen that has the ASCII start character as pairs of digits.
  bool telepen_numeric = false;

  // Joins a Code 128 that has FNC2 to the next one on its label, and gives the two as one symbol.
  bool join_appended = false;

  // Looks closely only at the parts of a frame where an overview and sparse probes find stripes, and
  // decompresses only those parts of a JPEG. Turning it off takes several times as long, and finds some
  // very faint symbols and some very low ones in dense lettering. Effort::kMax never skims.
  bool skim = true;

  // The colour of the bars. Polarity::kBoth costs time on frames with symbols that do not read at once.
  Polarity polarity = Polarity::kDark;

  // How much work a poor symbol may be given. It makes little difference to the time of a clean one.
  Effort effort = Effort::kNormal;

  // Lets the check of a Code 128 or a Code 93 choose among a few readings of one character that lacks ink.
  // That spends some of the check's strength, so such a read has the flag "repaired".
  bool repair = true;

  // The highest Symbol::risk that a read may have, from 0 to 1. A symbol whose reading is riskier is reported
  // as unread. A limit below the default takes longer, because doubtful symbols go through more stages.
  float max_risk = kDefaultMaxRisk;
};

}  // namespace beltscan
