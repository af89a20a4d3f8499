#include "core/numbers.h"

namespace beltscan {
namespace {

// Moves those that pass to the front. It has no branch to guess, which is most of what std::nth_element
// costs.
template <typename Test>
float* partition(float* first, const float* end, const Test& passes) {
  float* next = first;
  for (; first != end; ++first) {
    const float value = *first;
    *first = *next;
    *next = value;
    next += passes(value) ? 1 : 0;
  }
  return next;
}

}  // namespace

float quantile(std::span<float> values, float share) {
  constexpr int kMostRounds = 24;  // bad luck then ends in the library's bounded time
  float* first = values.data();
  float* end = first + values.size();
  float* chosen = first + nearest(share * static_cast<float>(values.size() - 1));
  for (int round = 0; round < kMostRounds; ++round) {
    const float middle = first[(end - first) / 2];
    const float pivot = std::max(std::min(*first, end[-1]), std::min(std::max(*first, end[-1]), middle));
    float* upper = partition(first, end, [=](float value) { return value < pivot; });
    if (chosen < upper) {
      end = upper;
      continue;
    }
    if (upper == first) upper = partition(first, end, [=](float value) { return value <= pivot; });
    if (chosen < upper) return pivot;
    first = upper;
  }
  std::nth_element(first, chosen, end);
  return *chosen;
}

}  // namespace beltscan
