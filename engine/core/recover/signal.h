#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/numbers.h"
#include "core/scan/edges.h"

namespace beltscan {

// The value at any place: linear between samples, and level beyond the ends. `signal` needs at least two
// samples.
inline float value_at(std::span<const float> signal, float place) {
  place = std::min(std::max(place, 0.F), static_cast<float>(count_of(signal) - 1));
  const int index = std::min(static_cast<int>(place), count_of(signal) - 2);
  return signal[index] + (signal[index + 1] - signal[index]) * (place - static_cast<float>(index));
}

std::vector<float> in_order(const GreyProfile& profile, bool reversed);

// The mean of each sample and `radius` more on each side, as far as there are any.
std::vector<float> smoothed(std::span<const float> signal, int radius);

// The lowest and highest values within about `radius` samples, smoothed.
struct Envelope {
  Envelope(std::span<const float> signal, int radius);

  std::vector<float> low;
  std::vector<float> high;
};

}  // namespace beltscan
