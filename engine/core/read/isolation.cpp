#include "core/read/isolation.h"

#include <algorithm>

#include "core/scan/outline.h"

namespace beltscan {
namespace {

// Modules. Two bars, as of a stop pattern, are suspect nearby; four are suspect further away too.
constexpr float kNear = 36;
constexpr float kFar = 60;
constexpr int kNearElements = 3;
constexpr int kFarElements = 7;
constexpr float kWidestElement = 5.5F;
constexpr float kWidestSmear = 20;  // of bars that blur has run together
constexpr float kLongestSymbol = 500;

// The first run of bars in `row` that is suspect at its distance.
std::optional<Interval> find_suspect(const Row& row, float module, bool blurred) {
  const int runs = count_of(row.widths);
  for (int first = 1; first < runs - 1 && row.bounds[first] < kFar * module; first += 2) {
    if (row.bounds[first] < 2 * module) continue;
    // Belt or carton, and then a quiet zone: that is another label.
    if (!blurred && std::min(row.widths[first], row.widths[first + 1]) > kWidestElement * module) break;
    const bool is_smear =
        row.widths[first] >= kWidestElement * module && row.widths[first] < kWidestSmear * module;
    if (blurred && is_smear && row.bounds[first] < kNear * module)
      return Interval{row.bounds[first], row.bounds[first + 1]};
    int end = first;
    while (end < runs - 1 && row.widths[end] < kWidestElement * module) ++end;
    if (end - first < (row.bounds[first] < kNear * module ? kNearElements : kFarElements)) continue;
    return Interval{row.bounds[first], row.bounds[std::min(end, first + 2 * kFarElements)]};
  }
  return std::nullopt;
}

bool is_clear_beyond(const Axes& outward, const Found& found, const Sampler& sampler, StripReader& reader) {
  const float module = found.module;
  // It begins inside the symbol, whose contrast then sets what counts as a bar.
  Strip strip = {outward, {-10 * module, (kFar + 30) * module}, 0, std::max(module / 3, 0.4F), 2, module};
  GreyProfile profile;
  EdgeFinder edges;
  if (!sampler.sample(strip, profile)) return true;
  const auto suspect = find_suspect(edges.by_extremes(profile, 0, 0.22F), module, found.is_fitted);
  if (!suspect) return true;
  const BarEnds bar = follow_bars(sampler, outward, suspect->widened(module), suspect->middle(), module);
  const float height = length(bar.bottom - bar.top) / height_of(found.corners);
  if (judge_sequel({height, suspect->size() / module}).passed()) return true;

  strip.span = {0, kLongestSymbol * module};
  const auto sightings = reader.read(sampler, strip);
  return std::any_of(sightings.begin(), sightings.end(), [&](const Sighting& other) {
    return std::min(outward.position_of(other.start), outward.position_of(other.stop)) <
           suspect->from + 3 * module;
  });
}

bool stands_alone(const Found& found, const Sampler& sampler, StripReader& reader) {
  const Corners& box = found.corners;
  for (const float share : {0.3F, 0.7F}) {
    const Point start = between(box[0], box[3], share);
    const Point stop = between(box[1], box[2], share);
    if (!is_clear_beyond({start, unit(start - stop), unit(box[3] - box[0])}, found, sampler, reader))
      return false;
    if (!is_clear_beyond({stop, unit(stop - start), unit(box[2] - box[1])}, found, sampler, reader))
      return false;
  }
  return true;
}

}  // namespace

Verdict if_alone(const Verdict& verdict, const Found& found, const Sampler& sampler, StripReader& reader) {
  if (verdict.outcome != Outcome::kRead || !may_be_a_part(found.match) ||
      stands_alone(found, sampler, reader))
    return verdict;
  return {Outcome::kDismissed, &rule::kMayBePart};
}

}  // namespace beltscan
