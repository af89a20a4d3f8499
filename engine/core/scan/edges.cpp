#include "core/scan/edges.h"

#include <algorithm>
#include <array>

#include "core/numbers.h"

namespace beltscan {
namespace {

// Grey levels. Smaller differences are noise, even on a dim label.
constexpr float kMinContrast = 10;
constexpr float kMinSwing = 4;

template <typename Value>
Value* room_for(std::vector<Value>& buffer, int count) {
  const std::size_t needed = static_cast<std::size_t>(count) + kVectorSlack;
  if (buffer.size() < needed) buffer.resize(needed);
  return buffer.data();
}

// Where `signal` passes half way from the extreme at `from` to the one at `to`.
float halfway_crossing(const float* signal, int from, int to) {
  const float level = (signal[from] + signal[to]) / 2;
  const bool rising = signal[to] > signal[from];
  int index = from;
  while (index + 1 < to && (signal[index + 1] < level) == rising) ++index;
  const float change = signal[index + 1] - signal[index];
  return static_cast<float>(index) + (change != 0 ? (level - signal[index]) / change : 0.5F);
}

}  // namespace

float regularity(std::span<const float> widths) {
  std::array<std::vector<float>, 3> kinds;  // the two colours, and the periods
  for (std::size_t i = 0; i + 1 < widths.size(); ++i) {
    kinds[i % 2].push_back(widths[i]);
    kinds[2].push_back(widths[i] + widths[i + 1]);
  }
  const auto even_share = [&](std::vector<float>& sizes, float tolerance) {
    const float usual = sizes.empty() ? 0 : median(sizes);
    const auto alike = std::count_if(sizes.begin(), sizes.end(),
                                     [&](float size) { return within_factor(size, usual, tolerance); });
    return static_cast<float>(alike) / std::max(static_cast<float>(sizes.size()), 1.F);
  };
  return std::min({even_share(kinds[2], 1.2F), even_share(kinds[0], 1.35F), even_share(kinds[1], 1.35F)});
}

const Row& EdgeFinder::by_threshold(const GreyProfile& profile, float sharpening) {
  const int count = profile.size();
  float* excess = room_for(signal_, count);
  std::uint64_t* dark = room_for(dark_, count / 64);
  threshold_row(profile.data(), count, {sharpening, kMinContrast},
                room_for(scratch_, 4 * (count + 2 * kRowPadding)), excess);
  binarize_row(excess, count, dark);
  const int edges = extract_edges(excess, dark, count, room_for(indices_, count), room_for(edges_, count));
  return finish(profile, (dark[0] & 1) != 0, edges);
}

const Row& EdgeFinder::by_extremes(const GreyProfile& profile, float sharpening, float min_swing) {
  const int count = profile.size();
  const float* samples = profile.data();
  float* signal = room_for(signal_, count);
  float* edges = room_for(edges_, count);
  for (int i = 0; i < count; ++i)
    signal[i] =
        samples[i] + sharpening * (2 * samples[i] - samples[i - kSharpenReach] - samples[i + kSharpenReach]);
  const auto [darkest, lightest] = range_of(samples, count);
  const float swing = std::max(kMinSwing, min_swing * (lightest - darkest));

  int lowest = 0;
  int highest = 0;
  int index = 1;
  for (; index < count && signal[highest] - signal[lowest] < swing; ++index) {
    if (signal[index] < signal[lowest]) lowest = index;
    if (signal[index] > signal[highest]) highest = index;
  }
  if (signal[highest] - signal[lowest] < swing) return finish(profile, false, 0);

  const bool starts_dark = lowest < highest;
  float direction = starts_dark ? 1 : -1;
  int previous = std::min(lowest, highest);
  int extreme = std::max(lowest, highest);
  int found = 0;
  for (; index < count; ++index) {
    const float advance = direction * (signal[index] - signal[extreme]);
    if (advance > 0) {
      extreme = index;
    } else if (advance < -swing) {
      edges[found++] = halfway_crossing(signal, previous, extreme);
      previous = extreme;
      extreme = index;
      direction = -direction;
    }
  }
  edges[found++] = halfway_crossing(signal, previous, extreme);
  return finish(profile, starts_dark, found);
}

const Row& EdgeFinder::finish(const GreyProfile& profile, bool starts_dark, int count) {
  std::vector<float>& bounds = row_.bounds;
  bounds.assign(starts_dark ? 2 : 1, profile.start);
  for (int i = 0; i < count; ++i) bounds.push_back(profile.position_of(edges_[i]));
  const bool ends_dark = bounds.size() % 2 == 0;
  bounds.insert(bounds.end(), ends_dark ? 2 : 1,
                profile.position_of(static_cast<float>(profile.size()) - 0.5F));
  row_.widths.resize(bounds.size() - 1);
  for (std::size_t i = 0; i < row_.widths.size(); ++i) row_.widths[i] = bounds[i + 1] - bounds[i];
  row_.starts_at_frame_edge = profile.starts_at_frame_edge;
  row_.ends_at_frame_edge = profile.ends_at_frame_edge;
  return row_;
}

}  // namespace beltscan
