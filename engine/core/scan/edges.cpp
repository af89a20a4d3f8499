#include "core/scan/edges.h"

#include <algorithm>
#include <array>
#include <bit>

#include "core/numbers.h"
#include "core/quad.h"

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
  // Eight at a time, as the end of a loop over single samples cannot be guessed.
  int index = from;
  for (unsigned passed = 8; passed == 8 && index + 1 < to; index += static_cast<int>(passed)) {
    const auto is_below = (quad_at(signal + index + 1) < level) & QuadMask{1, 2, 4, 8};
    const auto is_next_below = (quad_at(signal + index + 5) < level) & QuadMask{16, 32, 64, 128};
    const auto both = is_below | is_next_below;
    const auto bits = static_cast<std::uint8_t>((both[0] | both[2]) | (both[1] | both[3]));
    passed = std::countr_one(static_cast<std::uint8_t>(rising ? bits : ~bits));
  }
  index = std::min(index, to - 1);
  const float change = signal[index + 1] - signal[index];
  return static_cast<float>(index) + (change != 0 ? (level - signal[index]) / change : 0.5F);
}

}  // namespace

float regularity(std::span<const float> widths) {
  if (widths.size() < 3) return 0;
  std::vector<float> sizes;
  sizes.reserve(widths.size());
  // Each size is the sum of `elements` widths, and one begins at every `stride`th.
  const auto even_share = [&](std::size_t first, std::size_t stride, int elements, float tolerance) {
    sizes.clear();
    for (std::size_t i = first; i + 1 < widths.size(); i += stride)
      sizes.push_back(elements == 1 ? widths[i] : widths[i] + widths[i + 1]);
    const float usual = median(sizes);
    const auto alike =
        std::ranges::count_if(sizes, [&](float size) { return within_factor(size, usual, tolerance); });
    return static_cast<float>(alike) / static_cast<float>(sizes.size());
  };
  return std::min({even_share(0, 1, 2, 1.2F), even_share(0, 2, 1, 1.35F), even_share(1, 2, 1, 1.35F)});
}

const Row& EdgeFinder::by_threshold(const GreyProfile& profile, float sharpening, float min_contrast) {
  const int count = profile.size();
  float* excess = room_for(signal_, count);
  std::uint64_t* dark = room_for(dark_, count / 64);
  threshold_row(profile.data(), count, {sharpening, std::max(min_contrast, kMinContrast)},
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
  std::int32_t* turns = room_for(indices_, count);
  const std::int32_t* last = turns + list_turns(samples, count, sharpening, signal, turns);
  const auto [darkest, lightest] = range_of(samples, count);
  const float swing = std::max(kMinSwing, min_swing * (lightest - darkest));

  int lowest = 0;
  int highest = 0;
  const std::int32_t* turn = turns;
  for (; turn != last && signal[highest] - signal[lowest] < swing; ++turn) {
    if (signal[*turn] < signal[lowest]) lowest = *turn;
    if (signal[*turn] > signal[highest]) highest = *turn;
  }
  if (signal[highest] - signal[lowest] < swing) return finish(profile, false, 0);

  const bool starts_dark = lowest < highest;
  // The extremes go where the turns were. Noise decides, so this has no branches.
  const int first = std::min(lowest, highest);
  float direction = starts_dark ? 1 : -1;
  int extreme = std::max(lowest, highest);
  int found = 0;
  for (; turn != last; ++turn) {
    const int next = *turn;
    const float advance = direction * (signal[next] - signal[extreme]);
    const int turns_back = advance < -swing ? 1 : 0;
    turns[found] = extreme;
    found += turns_back;
    extreme += (next - extreme) & -(turns_back | (advance > 0 ? 1 : 0));
    direction *= static_cast<float>(1 - 2 * turns_back);
  }
  turns[found++] = extreme;
  for (int i = 0; i < found; ++i)
    edges[i] = halfway_crossing(signal, i == 0 ? first : turns[i - 1], turns[i]);
  return finish(profile, starts_dark, found);
}

const Row& EdgeFinder::finish(const GreyProfile& profile, bool starts_dark, int count) {
  std::vector<float>& bounds = row_.bounds;
  const int before = starts_dark ? 2 : 1;
  const int after = (before + count) % 2 == 0 ? 2 : 1;
  bounds.resize(before + count + after);
  std::fill_n(bounds.begin(), before, profile.start);
  std::transform(edges_.begin(), edges_.begin() + count, bounds.begin() + before,
                 [start = profile.start, step = profile.step](float edge) { return start + edge * step; });
  std::fill_n(bounds.end() - after, after, profile.position_of(static_cast<float>(profile.size()) - 0.5F));
  row_.widths.resize(bounds.size() - 1);
  for (std::size_t i = 0; i < row_.widths.size(); ++i) row_.widths[i] = bounds[i + 1] - bounds[i];
  row_.starts_at_frame_edge = profile.starts_at_frame_edge;
  row_.ends_at_frame_edge = profile.ends_at_frame_edge;
  return row_;
}

}  // namespace beltscan
