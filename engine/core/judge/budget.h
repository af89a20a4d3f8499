#pragma once

#include "beltscan/options.h"
#include "core/judge/rules.h"

namespace beltscan {

// The work that one frame may take, in samples: counted, not timed, so that results can be reproduced.
class Budget {
 public:
  Budget() = default;
  // `spent` is the running count at the frame's start.
  Budget(std::int64_t pixels, Effort effort, std::int64_t spent)
      : start_(spent), allowed_((kPerFrame + kPerPixel * pixels) * (effort == Effort::kMax ? 8 : 1)) {}

  [[nodiscard]] Verdict allows(std::int64_t spent) const {
    return Verdict().at_most(rule::kBudget, static_cast<float>(spent - start_), static_cast<float>(allowed_));
  }

 private:
  static constexpr std::int64_t kPerFrame = 3'000'000;
  static constexpr std::int64_t kPerPixel = 2;  // a frame full of clean symbols needs under one

  std::int64_t start_ = 0;
  std::int64_t allowed_ = 0;
};

}  // namespace beltscan
