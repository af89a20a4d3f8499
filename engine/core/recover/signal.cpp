#include "core/recover/signal.h"

#include "core/scan/kernels.h"

namespace beltscan {

std::vector<float> in_order(const GreyProfile& profile, bool reversed) {
  std::vector<float> values(profile.samples().begin(), profile.samples().end());
  if (reversed) std::ranges::reverse(values);
  return values;
}

std::vector<float> smoothed(std::span<const float> signal, int radius) {
  const int count = count_of(signal);
  std::vector<double> sums(count + 1);
  for (int i = 0; i < count; ++i) sums[i + 1] = sums[i] + signal[i];
  std::vector<float> means(count);
  const int first = std::min(radius, count);
  const int end = std::max(count - radius, first);
  for (int i = first; i < end; ++i)
    means[i] =
        static_cast<float>(sums[i + radius + 1] - sums[i - radius]) / static_cast<float>(2 * radius + 1);
  for (int i = first > 0 ? 0 : end; i < count; i = i + 1 == first ? end : i + 1) {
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
    const int from = std::max(0, first - radius);
    const auto [least, most] = range_of(&signal[from], std::min(count, first + block + radius) - from);
    std::fill_n(&low[first], std::min(block, count - first), least);
    std::fill_n(&high[first], std::min(block, count - first), most);
  }
  low = smoothed(low, radius * 2 / 3);
  high = smoothed(high, radius * 2 / 3);
}

}  // namespace beltscan
