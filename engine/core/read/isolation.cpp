#include "core/read/isolation.h"

#include <algorithm>

#include "core/read/ends.h"
#include "core/scan/outline.h"
#include "core/scan/streaks.h"

namespace beltscan {
namespace {

// Modules. Two bars, as of a stop pattern, are suspect nearby; four are suspect further away too.
constexpr float kNear = 36;
constexpr float kFar = 60;
constexpr float kQuietZone = 9;  // after a stop that cannot be mistaken, only what is nearer than this
// Shares of the contrast: between bars and spaces, and what blur leaves of that between a few narrow ones.
constexpr float kNeighbourSwing = 0.22F;
constexpr float kRipple = 0.07F;
constexpr float kOffLabel = 0.7F;  // from the middle of the symbol's greys
constexpr int kNearElements = 3;
constexpr int kFarElements = 7;
constexpr float kWidestElement = 5.5F;
constexpr float kFewNarrowBars = 9;
constexpr float kWidestSmear = 20;  // of bars that blur has run together
constexpr float kLongestSymbol = 500;

// Whether one dark run may be several bars that blur has run together. Unless the symbol is blurred too, they
// must leave a ripple.
bool is_smear(const Row& row, int run, const Row& ripples, float module, bool blurred) {
  const float width = row.widths[run];
  if (blurred && width >= kWidestElement * module) return width < kWidestSmear * module;
  const bool is_last = row.widths[run + 1] > kQuietZone * module;
  return width < (is_last ? kFewNarrowBars : kWidestElement) * module &&
         std::ranges::any_of(ripples.bounds, [&](float edge) {
           return edge > row.bounds[run] + module / 2 && edge < row.bounds[run + 1] - module / 2;
         });
}

// The first run of bars in `row` that is suspect at its distance.
std::optional<Interval> find_suspect(const Row& row, const Row& ripples, float module, bool blurred,
                                     float reach) {
  const int runs = count_of(row.widths);
  for (int first = 1; first < runs - 1 && row.bounds[first] < reach * module; first += 2) {
    if (row.bounds[first] < 2 * module) continue;
    if (row.bounds[first] < kNear * module && is_smear(row, first, ripples, module, blurred))
      return Interval{row.bounds[first], row.bounds[first + 1]};
    // Belt or carton, and then a quiet zone: that is another label.
    if (!blurred && std::min(row.widths[first], row.widths[first + 1]) > kWidestElement * module) break;
    int end = first;
    while (end < runs - 1 && row.widths[end] < kWidestElement * module) ++end;
    if (end - first < (row.bounds[first] < kNear * module ? kNearElements : kFarElements)) continue;
    return Interval{row.bounds[first], row.bounds[std::min(end, first + 2 * kFarElements)]};
  }
  return std::nullopt;
}

// A fit supplies what it does not see, and so may supply a stop.
bool is_inferred(const Found& found) {
  return found.is_fitted || found.lacks_ink;
}

bool has_sure_ends(const Found& found) {
  return traits_of(found.match.symbology).has_unique_stop && !is_inferred(found);
}

bool may_be_torn(const Found& found) {
  return may_be_a_part(found.match) && !has_sure_ends(found);
}

// Modules beyond its end in which bars are suspect. Under a strong check, only those that follow with no
// quiet zone at all.
float reach_of(const Found& found) {
  if (may_be_torn(found)) return kFar;
  return may_be_a_part(found.match) ? kQuietZone : kWidestElement;
}

std::optional<Interval> find_suspect(const GreyProfile& profile, const Found& found, bool blurred) {
  EdgeFinder edges;
  const Row ripples = edges.by_extremes(profile, 0, kRipple);
  return find_suspect(edges.by_extremes(profile, 0, kNeighbourSwing), ripples, found.module, blurred,
                      reach_of(found));
}

// Levels the profile from where it leaves the greys of the symbol's last bars, because faint bars do not
// count beside the contrast of belt or carton. False if it never does.
bool keep_to_label(GreyProfile& profile, float module) {
  const std::span greys(profile.data(), profile.size());
  const int inside = std::clamp(nearest(profile.sample_at(module)), 1, profile.size());
  const Interval own = range_of(greys.data(), inside);
  const auto beyond = std::find_if(greys.begin() + inside, greys.end(), [&](float grey) {
    return std::abs(grey - own.middle()) > kOffLabel * own.size();
  });
  if (beyond == greys.end()) return false;
  std::fill(beyond, greys.end(), beyond[-1]);
  profile.pad();
  return true;
}

bool may_be_its_rest(const StripMatch& other, const Found& found, Interval suspect) {
  return other.match.symbology == found.match.symbology && !has_sure_ends(found) &&
         may_be_halves(suspect.from / found.module, other.module() / found.module);
}

bool is_clear_beyond(const Axes& outward, const Found& found, const Sampler& sampler, StripReader& reader) {
  const float module = found.module;
  // It begins inside the symbol, whose contrast then sets what counts as a bar.
  Strip strip = {outward, {-10 * module, (kFar + 30) * module}, 0, std::max(module / 3, 0.4F), 2, module};
  GreyProfile profile;
  if (!sampler.sample(strip, profile)) return true;
  auto suspect = find_suspect(profile, found, found.is_fitted);
  // What is both faint and smeared is shade.
  if (!suspect && may_be_torn(found) && keep_to_label(profile, module))
    suspect = find_suspect(profile, found, false);
  if (!suspect) return true;
  const BarEnds bar = follow_bars(sampler, outward, suspect->widened(module), suspect->middle(), module);
  const float height = length(bar.bottom - bar.top) / height_of(found.corners);
  if (judge_sequel({height, suspect->size() / module}).passed()) return true;

  strip.span = {0, kLongestSymbol * module};
  const auto hits = reader.read(sampler, strip);
  return std::any_of(hits.begin(), hits.end(), [&](const StripMatch& other) {
    // Any bars may make a piece of a DataBar.
    return !other.match.piece && !may_be_its_rest(other, found, *suspect) &&
           std::min(outward.position_of(other.start), outward.position_of(other.stop)) <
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

// How many times as high as its other characters the start and the stop of a Code 128 are. The rows of a
// Codablock F share those two, and differ in the third character and in the check.
float measure_rows(const Found& found, const Sampler& sampler) {
  const Corners& box = found.corners;
  const float module = found.module;
  float rows = 0;
  for (const float share : {0.2F, 0.8F}) {
    const Point start = between(box[0], box[3], share);
    const Point stop = between(box[1], box[2], share);
    const Axes axes = {start, unit(stop - start), unit(box[3] - box[0] + box[2] - box[1])};
    const auto height_at = [&](float from) {
      const Interval window = {from * module, (from + 11) * module};
      const BarEnds bar = follow_bars(sampler, axes, window, window.middle(), module / 2);
      return length(bar.bottom - bar.top);
    };
    const float modules = found.match.modules;
    rows = std::max(rows, std::min(height_at(0), height_at(modules - 12)) /
                              std::max(std::min(height_at(22), height_at(modules - 24)), module));
  }
  return rows;
}

}  // namespace

Verdict if_alone(const Verdict& verdict, const Found& found, const Sampler& sampler, StripReader& reader) {
  if (found.match.may_be_a_row) {
    if (const Verdict rows = judge_rows(measure_rows(found, sampler)); !rows.passed()) return rows;
  }
  if (verdict.outcome != Outcome::kRead) return verdict;
  if (is_open_to_streaks(found.match)) {
    const Verdict streak = judge_streak(measure_streak(sampler, found.corners, found.module));
    if (!streak.passed()) return streak;
  }
  const bool may_be_a_stub = is_inferred(found) && traits_of(found.match.symbology).catches_any_one;
  if (!may_be_a_part(found.match) && !may_be_a_stub) return verdict;
  const Verdict paper = may_be_torn(found) || found.has_flawed_guard ? weigh_tears(found, sampler)
                                                                     : weigh_paper(found, sampler);
  if (!paper.passed()) return paper;
  return stands_alone(found, sampler, reader) ? verdict : Verdict{Outcome::kDismissed, &rule::kMayBePart};
}

}  // namespace beltscan
