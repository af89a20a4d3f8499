#include "core/recover/signal.h"

namespace beltscan {

std::vector<float> smoothed(std::span<const float> signal, int radius) {
  const int count = count_of(signal);
  std::vector<double> sums(count + 1);
  for (int i = 0; i < count; ++i) sums[i + 1] = sums[i] + signal[i];
  std::vector<float> means(count);
  for (int i = 0; i < count; ++i) {
    const int from = std::max(0, i - radius);
    const int to = std::min(count, i + radius + 1);
    means[i] = static_cast<float>(sums[to] - sums[from]) / static_cast<float>(to - from);
  }
  return means;
}

Envelope::Envelope(std::span<const float> signal, int radius) : low(signal.size()), high(signal.size()) {
  const int count = count_of(signal);
  const int block = std::max(1, radius / 4);
  for (int first = 0; first < count; first += block) {
    const auto [least, most] = std::minmax_element(signal.begin() + std::max(0, first - radius),
                                                   signal.begin() + std::min(count, first + block + radius));
    std::fill_n(&low[first], std::min(block, count - first), *least);
    std::fill_n(&high[first], std::min(block, count - first), *most);
  }
  low = smoothed(low, radius * 2 / 3);
  high = smoothed(high, radius * 2 / 3);
}

}  // namespace beltscan
