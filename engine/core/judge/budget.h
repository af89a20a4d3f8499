#pragma once

#include "beltscan/options.h"
#include "core/judge/rules.h"

namespace beltscan {

// The work that one frame may take. It is counted in samples and not timed, so that results can be
// reproduced.
class Budget {
 public:
  Budget() = default;
  // `spent` is the running count of samples at the frame's start.
  Budget(std::int64_t pixels, Effort effort, std::int64_t spent)
      : start_(spent), allowed_((kPerFrame + kPerPixel * pixels) * (effort == Effort::kMax ? 8 : 1)) {}

  // Whether there is work left for another fit. Each symbol that has been read adds to the allowance.
  [[nodiscard]] Verdict allows_fit(std::int64_t spent, std::int64_t symbols) const {
    return allows(spent, symbols, 1);
  }
  // Whether there is work left for the cheaper stages. They go on for longer, so that the remaining symbols
  // are still reported.
  [[nodiscard]] Verdict allows_look(std::int64_t spent, std::int64_t symbols) const {
    return allows(spent, symbols, kLooksPerFit);
  }

 private:
  static constexpr std::int64_t kPerFrame = 4'000'000;
  static constexpr std::int64_t kPerPixel = 2;  // a frame full of clean symbols needs under one
  static constexpr std::int64_t kPerSymbol = 500'000;
  static constexpr std::int64_t kLooksPerFit = 4;

  [[nodiscard]] Verdict allows(std::int64_t spent, std::int64_t symbols, std::int64_t times) const {
    return Verdict().at_most(rule::kBudget, static_cast<float>(spent - start_),
                             static_cast<float>(times * (allowed_ + kPerSymbol * symbols)));
  }

  std::int64_t start_ = 0;
  std::int64_t allowed_ = 0;
};

}  // namespace beltscan
