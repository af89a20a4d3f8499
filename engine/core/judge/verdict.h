#pragma once

#include <cstdint>
#include <string_view>

namespace beltscan {

enum class Outcome : std::uint8_t {
  kPassed,  // it goes on; no candidate ends so
  kRead,
  kUnread,     // a symbol, which gets a no-read row
  kDismissed,  // no symbol, or one that another candidate stands for
};

enum class Stage : std::uint8_t { kLocate, kSurvey, kScan, kConfirm, kHeights, kAlign, kMerge, kFit };

// Something that decides a candidate. All of them are in rules.h.
struct Rule {
  std::string_view name;
  std::string_view unit;  // of what is measured; empty where nothing is
  std::string_view meaning;
};

struct Verdict {
  Outcome outcome = Outcome::kPassed;
  const Rule* rule = nullptr;
  float measured = 0;
  float limit = 0;

  [[nodiscard]] bool passed() const { return outcome == Outcome::kPassed; }
  [[nodiscard]] Verdict as(Outcome other) const { return {other, rule, measured, limit}; }

  // These dismiss what fails them, and keep an earlier failure, so that tests can be chained.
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
