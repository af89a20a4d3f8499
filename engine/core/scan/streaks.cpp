#include "core/scan/streaks.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

// Modules past the bars' ends. No line of text fills them all.
constexpr std::array<float, 6> kDistances = {2, 4, 6, 8, 10, 13};
constexpr int kSamplesPerModule = 2;
constexpr int kLean = 1;              // samples by which the line may wander
constexpr float kFaintest = 0.25F;    // of the contrast; the search ends when less is left
constexpr float kEven = 1.1F;         // the ratio of the two ends' heights
constexpr float kMostCovered = 0.1F;  // of the length; more are the bars of other symbols

float darkest_line_beyond(const Sampler& sampler, const Corners& box, float module) {
  const int count = std::max(nearest(kSamplesPerModule * length_of(box) / module), 4 * kLean);
  std::vector<float> line(count + kVectorSlack);
  const auto sample = [&](Point from, Point to) {
    sampler.sample_line(from, (to - from) * (1 / static_cast<float>(count)), count, line.data());
  };
  sample(between(box[0], box[3], 0.5F), between(box[1], box[2], 0.5F));
  const float contrast = std::max(range_of(line.data(), count).size(), 1.F);
  const Point down = unit(box[3] - box[0] + box[2] - box[1]) * module;

  std::vector<float> darkness(count, 1);  // the least so far, at each place
  std::vector<float> sorted;
  for (const float distance : kDistances) {
    for (const bool above : {true, false}) {
      const Point away = down * (above ? -distance : distance);
      sample(box[above ? 0 : 3] + away, box[above ? 1 : 2] + away);
      sorted.assign(line.begin(), line.begin() + count);
      const float paper = quantile(sorted, 0.5F);
      for (int i = 0; i < count; ++i) {
        const float darkest =
            *std::min_element(&line[std::max(i - kLean, 0)], &line[std::min(i + kLean + 1, count)]);
        darkness[i] = std::min(darkness[i], (paper - darkest) / contrast);
      }
      if (std::ranges::max(darkness) < kFaintest) return 0;
    }
  }
  const auto covered = std::ranges::count_if(darkness, [](float share) { return share >= kFaintest; });
  constexpr float kWidestLine = 6 * kSamplesPerModule;
  return static_cast<float>(covered) > std::max(kMostCovered * static_cast<float>(count), kWidestLine)
             ? 0
             : std::ranges::max(darkness);
}

}  // namespace

float measure_streak(const Sampler& sampler, const Corners& box, float module) {
  // A streak near one end draws the outline out along it: up, down or both. The other end has the true
  // height.
  const Point bar =
      unit(box[3] - box[0] + box[2] - box[1]) * std::min(length(box[3] - box[0]), length(box[2] - box[1]));
  float darkest = 0;
  for (const float share : {0.F, 0.5F, 1.F}) {
    const Point start = between(box[0], box[3], share) - bar * share;
    const Point stop = between(box[1], box[2], share) - bar * share;
    darkest = std::max(darkest, darkest_line_beyond(sampler, {start, stop, stop + bar, start + bar}, module));
    if (wedge_of(box) < kEven) break;
  }
  return darkest;
}

}  // namespace beltscan
