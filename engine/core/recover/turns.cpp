#include "core/recover/turns.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr float kRim = 0.16F;     // of the depth of the bar beside it
constexpr float kSwing = 0.025F;  // of the profile's range

void cut_off(std::span<float> greys, int from, int to, float level) {
  for (int sample = std::min(from, to); sample <= std::max(from, to); ++sample)
    greys[sample] = std::min(greys[sample], level);
}

// Cuts off the rims in a space, where the paper dips between two of them.
void cut_pairs(std::span<float> greys, const std::vector<int>& turns, const std::vector<float>& levels) {
  constexpr int kAround = 9;  // turns
  for (int turn = 3; turn + 3 < count_of(turns); turn += 2) {
    const float level = levels[turn];
    const float rim = std::min(levels[turn - 1], levels[turn + 1]) - level;
    const float depth = level - std::max(levels[turn - 2], levels[turn + 2]);
    // Blur leaves shallow turns too, but far below the paper.
    const float lightest = *std::max_element(levels.begin() + std::max(turn - kAround, 0),
                                             levels.begin() + std::min(turn + kAround + 1, count_of(turns)));
    if (rim <= kRim * depth && lightest - level <= 2 * kRim * depth)
      cut_off(greys, turns[turn - 2], turns[turn + 2], level);
  }
}

// Cuts off the rims in a quiet zone, where the paper stays level after one.
void cut_singles(std::span<float> greys, const std::vector<int>& turns, const std::vector<float>& levels) {
  constexpr int kLevelFor = 4;  // times the usual distance between turns
  std::vector<float> distances;
  for (std::size_t turn = 1; turn < turns.size(); ++turn)
    distances.push_back(static_cast<float>(turns[turn] - turns[turn - 1]));
  const int pitch = distances.empty() ? 0 : nearest(median(distances));
  for (int turn = 0; turn < count_of(turns); turn += 2) {
    for (const int side : {-1, 1}) {
      const int bar = turn - side;
      const int end = turns[turn] + side * kLevelFor * pitch;
      if (bar < 0 || bar >= count_of(turns) || end < 0 || end >= count_of(greys)) continue;
      const auto [darkest, lightest] = std::ranges::minmax(
          greys.subspan(std::min(turns[turn] + side * pitch, end), (kLevelFor - 1) * pitch + 1));
      const float most = kRim * (lightest - levels[bar]);
      if (lightest - darkest < most / 3 && levels[turn] - lightest <= most)
        cut_off(greys, turns[bar], end, darkest);
    }
  }
}

}  // namespace

std::vector<int> turns_of(std::span<const float> greys, float swing) {
  std::vector<int> turns = {0};
  for (int i = 1; i < count_of(greys); ++i) {
    const float advance = (turns.size() % 2 == 1 ? 1.F : -1.F) * (greys[i] - greys[turns.back()]);
    if (advance > 0) turns.back() = i;
    if (advance < -swing) turns.push_back(i);
  }
  if (turns.size() % 2 == 0) turns.pop_back();
  return turns;
}

GreyProfile without_rims(GreyProfile profile) {
  const std::span<float> greys(profile.data(), profile.size());
  const std::vector<int> turns = turns_of(greys, kSwing * range_of(greys.data(), profile.size()).size());
  std::vector<float> levels(turns.size());
  std::ranges::transform(turns, levels.begin(), [&](int turn) { return greys[turn]; });
  cut_pairs(greys, turns, levels);
  cut_singles(greys, turns, levels);
  return profile;
}

}  // namespace beltscan
