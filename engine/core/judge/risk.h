#pragma once

#include "core/judge/reading.h"

// The probability that a reading's text is wrong.
//
// The odds of each kind of error are a product of factors, one for each measurement. Those are the odds
// before the check, so they are multiplied by the share of such errors that the check lets through. The sum
// over the kinds is the reading's own odds. A last product weighs what the other readings of its place say.
namespace beltscan {

enum class ErrorKind : std::uint8_t {
  kOneWrong,   // One character is wrong.
  kMoreWrong,  // Several characters are wrong. For a reading by edges, it means one or more.
  kMostWrong,  // Most characters are wrong, so that the fit is nonsense.
  kPart,       // The reading is a part of a longer symbol.
};
inline constexpr std::array<std::string_view, 4> kErrorKindNames = {"one-wrong", "more-wrong", "most-wrong",
                                                                    "part"};

// The probability that the text of `reading` is wrong. `others` are the frame's other readings, at any place.
float risk_of(const Reading& reading, std::span<const Reading> others);

// The factor on the odds for what a symbol's data says. It is part of `risk_of`, except for a symbol's
// pieces.
float factor_of_data(const Match& match);

// The odds that a reading is nonsense or only a part, judged by its own evidence and without its check.
float odds_of_nonsense(const Reading& reading);

// The share of such errors that this reading's check lets through.
float through_check(const Reading& reading, ErrorKind kind);

// Whether `other` is of the same place, and so speaks for or against the reading.
bool bears_on(const Reading& other, const Reading& reading);

// The odds of one kind of error are its base, times the share that gets through the check, times the factors.
struct OddsOfError {
  ErrorKind kind;
  float base;
  float through_check;
  std::vector<std::pair<Measure, float>> factors;
};

// The terms that the reading's own odds are made of, for `explain`.
std::vector<OddsOfError> terms_of(const Reading& reading);

}  // namespace beltscan
