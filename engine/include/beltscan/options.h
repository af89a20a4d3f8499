#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "beltscan/symbology.h"

namespace beltscan {

enum class Polarity : std::uint8_t { kDark, kLight, kBoth };  // the bars' colour
enum class Effort : std::uint8_t { kFast, kNormal, kMax };

// How a symbology's optional check characters are treated.
enum class Check : std::uint8_t {
  kUsual,     // none, except Code 11 (by length) and MSI (one mod 10 digit)
  kRequired,  // Code 39, Codabar and the 2 of 5 family
  kOneCharacter,
  kTwoCharacters,  // Code 11
  kMod10,
  kMod1010,
  kMod11,
  kMod1110,
  kNone,  // MSI
};

struct LengthRange {
  int min;
  int max;
};

struct SymbologyOptions {
  bool enabled = false;
  Check check = Check::kUsual;
  std::vector<LengthRange> lengths;  // in data characters; empty means the symbology's minimum and up
};

struct DecodeOptions {
  static constexpr float kDefaultMaxRisk = 0.005F;

  DecodeOptions();  // enables the default symbologies

  SymbologyOptions& operator[](Symbology id) { return by_symbology.at(static_cast<std::size_t>(id)); }
  const SymbologyOptions& operator[](Symbology id) const {
    return by_symbology.at(static_cast<std::size_t>(id));
  }

  // These take the text of the program's options of the same names, and throw UsageError.
  void set_symbologies(std::string_view list);  // "default,industrial2of5"
  void set_length(std::string_view rule);       // "itf=8,12-14"
  void set_check(std::string_view rule);        // "code39", "msi=mod1110"

  // Equal for two sets of options exactly when they are the same.
  [[nodiscard]] std::string describe() const;

  std::array<SymbologyOptions, kSymbologyCount> by_symbology;
  // Profiles that were asked for. One whose carrier is not enabled reads only symbols that fit the profile.
  std::bitset<kProfileCount> named_profiles;
  bool full_ascii = false;
  bool telepen_numeric = false;
  bool join_appended = false;
  bool skim = true;  // decompress only the parts of a JPEG that may hold symbols
  Polarity polarity = Polarity::kDark;
  Effort effort = Effort::kNormal;
  bool repair = true;  // let a strong check choose among a few readings of one character that lacks ink
  // A reading whose Symbol::risk is higher is not given, and its symbol is reported as unread. From 0 to 1.
  float max_risk = kDefaultMaxRisk;
};

}  // namespace beltscan
