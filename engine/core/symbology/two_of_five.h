#pragma once

#include "core/symbology/check_digit.h"
#include "core/symbology/narrow_wide.h"
#include "core/symbology/traits.h"

namespace beltscan {

// The digits of every 2 of 5 code.
inline constexpr std::array<std::string_view, 10> kTwoOfFivePatterns = {
    "nnwwn", "wnnnw", "nwnnw", "wwnnn", "nnwnw", "wnwnn", "nwwnn", "nnnww", "wnnwn", "nwnwn"};
inline constexpr NarrowWideTable<5> kTwoOfFive(kTwoOfFivePatterns);

// Takes the five bars from the wide_bits of ten elements. spaces_of takes the five spaces.
constexpr int bars_of(int bits) {
  int bars = 0;
  for (int bit = 9; bit > 0; bit -= 2) bars = 2 * bars + (bits >> bit & 1);
  return bars;
}
constexpr int spaces_of(int bits) {
  return bars_of(bits * 2);
}

// A character of ITF is two digits, which one fault may both change.
inline constexpr std::array<CheckScheme, 1> kOptionalMod10 = {
    {{"mod10", Check::kRequired, CheckStrength::modulo(10)}}};

inline bool passes_optional_mod10(std::string_view digits, const SymbologyOptions& options) {
  return options.check != Check::kRequired || ends_with_mod10(digits);
}

}  // namespace beltscan
