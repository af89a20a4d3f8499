#pragma once

#include <limits>

#include "core/numbers.h"
#include "core/recover/kernels.h"

namespace beltscan {

// The guesses of one step of a beam search, from which the best few go on.
class Guesses {
 public:
  // A guess is hopeless at `factor` times the best one's cost, plus `margin`.
  struct Hopeless {
    float factor;
    float margin;
  };

  explicit Guesses(Hopeless hopeless) : hopeless_(hopeless) {}

  void clear() {
    count_ = 0;
    least_cost_ = std::numeric_limits<float>::infinity();
  }

  // The cost above which a guess cannot go on, whatever else is added.
  [[nodiscard]] float limit() const { return hopeless_.factor * least_cost_ + hopeless_.margin; }

  void add(float cost, int state, float place, float module) {
    if (count_ == count_of(costs_)) {
      for (std::vector<float>* values : {&costs_, &states_, &places_, &modules_})
        values->resize(2 * count_ + 8 * GuessArrays::kBlock);
    }
    least_cost_ = std::min(least_cost_, cost);
    costs_[count_] = cost;
    states_[count_] = static_cast<float>(state);
    places_[count_] = place;
    modules_[count_++] = module;
  }

  // Calls `take(index)` for up to `width` guesses that differ from each other, the best first.
  template <typename Take>
  void take_best(std::size_t width, Sameness same, const Take& take) {
    if (count_ == 0) return;
    std::fill_n(costs_.begin() + count_, -count_ & (GuessArrays::kBlock - 1),
                std::numeric_limits<float>::infinity());
    const GuessArrays arrays = {count_, costs_.data(), states_.data(), places_.data(), modules_.data()};
    for (int next = next_guess(arrays, -1, same); costs_[next] <= limit();
         next = next_guess(arrays, next, same)) {
      take(next);
      if (--width == 0) break;
    }
  }

 private:
  Hopeless hopeless_;
  float least_cost_ = std::numeric_limits<float>::infinity();
  int count_ = 0;
  std::vector<float> costs_;
  std::vector<float> states_;
  std::vector<float> places_;
  std::vector<float> modules_;
};

}  // namespace beltscan
