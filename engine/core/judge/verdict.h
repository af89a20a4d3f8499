#pragma once

#include <cstdint>
#include <string_view>

namespace beltscan {

enum class Outcome : std::uint8_t {
  kPassed,  // It goes on to the next stage. No candidate ends with this outcome.
  kRead,
  kUnread,     // It is a symbol, and gets a no-read row.
  kDismissed,  // It is no symbol, or another candidate stands for it.
};

enum class Stage : std::uint8_t { kLocate, kSurvey, kScan, kConfirm, kHeights, kAlign, kMerge, kFit };

// A rule that can decide a candidate's outcome. All of them are in rules.h.
struct Rule {
  std::string_view name;
  std::string_view unit;  // the unit of what it measures; empty if it measures nothing
  std::string_view meaning;
};

// An outcome, with the rule that decided it, what that rule measured, and its limit.
struct Verdict {
  Outcome outcome = Outcome::kPassed;
  const Rule* rule = nullptr;
  float measured = 0;
  float limit = 0;

  [[nodiscard]] bool passed() const { return outcome == Outcome::kPassed; }
  [[nodiscard]] Verdict as(Outcome other) const { return {other, rule, measured, limit}; }

  // Each of these applies one test, and dismisses the candidate if it fails. An earlier failure is kept, so
  // tests can be chained.
  [[nodiscard]] Verdict at_least(const Rule& test, float value, float least) const {
    return passed() && value < least ? Verdict{Outcome::kDismissed, &test, value, least} : *this;
  }
  [[nodiscard]] Verdict at_most(const Rule& test, float value, float most) const {
    return passed() && value > most ? Verdict{Outcome::kDismissed, &test, value, most} : *this;
  }
  [[nodiscard]] Verdict unless(const Rule& test, bool fails) const {
    return passed() && fails ? Verdict{Outcome::kDismissed, &test} : *this;
  }
};

}  // namespace beltscan
