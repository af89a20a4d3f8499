#include "lab/report/spells.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lab/report/clumping.h"

namespace beltscan {
namespace {

// Waits are taken to have an exponential tail. One that is this many of its scales past the longest that is
// expected comes by chance once in 3,000 nights.
constexpr double kScalesPastChance = 8;
constexpr double kLongestBreak = 2 * 3600;  // seconds for which a whole belt may run empty
constexpr double kLongestRunOut = 1800;     // the same at the end of the night
constexpr double kShortestSpell = 300;      // seconds
constexpr std::int64_t kFewestBlindFrames = 15;
constexpr double kOrderByChance = 1e-4;
constexpr std::size_t kFewestPauses = 5;
constexpr double kTimesUsualPause = 5;  // the longest of them, for traffic whose lulls have a longer tail

double quantile_of(std::span<const double> sorted, double share) {
  return sorted.empty() ? 0 : sorted[std::lround(share * static_cast<double>(sorted.size() - 1))];
}

// The wait that is reached when this share of all the time has been spent in shorter ones.
double quantile_by_time(std::span<const double> sorted, double share) {
  double left = share * std::accumulate(sorted.begin(), sorted.end(), 0.0);
  for (const double wait : sorted) {
    left -= wait;
    if (left <= 0) return wait;
  }
  return 0;
}

// How far past the usual wait the longest of `count` may lie, in scales. Few waits give a poor scale.
double longest_by_chance(std::size_t count) {
  const auto waits = static_cast<double>(std::max<std::size_t>(count, 1));
  return (std::log(waits) + kScalesPastChance) * (1 + 2 / std::sqrt(waits));
}

// The longest few may be the very faults that are sought.
std::span<const double> without_longest(std::span<const double> sorted) {
  return sorted.first(sorted.size() - std::min({sorted.size(), 1 + sorted.size() / 10, std::size_t{5}}));
}

std::vector<BlindSpell> runs_of_empty_frames(std::span<const FrameRow> frames, std::int64_t& sightings) {
  std::vector<BlindSpell> runs;
  const FrameRow* last_sighting = nullptr;
  for (const FrameRow& frame : frames) {
    if (frame.shows_symbol()) {
      last_sighting = &frame;
      ++sightings;
    } else if (!frame.is_damaged) {
      if (runs.empty() || runs.back().last_sighting != last_sighting)
        runs.push_back({last_sighting, &frame, &frame, 0});
      runs.back().last = &frame;
      ++runs.back().frames;
    }
  }
  return runs;
}

// The share of a run for which other cameras saw symbols, unless it is too long for a break.
double share_outside_breaks(const BlindSpell& run, std::span<const FrameRow> frames,
                            const Activity& sightings, std::int64_t own) {
  const auto seconds = static_cast<double>(run.last->second - run.first->second);
  const auto night = static_cast<double>(frames.back().second - frames.front().second);
  if (seconds <= 0) return 1;
  if (seconds < std::min(kShortestSpell, night / 10)) return 0;
  if (seconds > std::min(run.last == &frames.back() ? kLongestRunOut : kLongestBreak, night / 3)) return 1;
  return sightings.busy_between(run.first->second, run.last->second, own).value_or(seconds) / seconds;
}

}  // namespace

Activity::Activity(const FrameTable& table, bool (*counts)(const FrameRow&)) {
  for (const FrameRow& frame : table.frames()) {
    if (frame.second != FrameRow::kNoTime && counts(frame)) seconds_.push_back(frame.second);
  }
  std::ranges::sort(seconds_);
}

std::optional<double> Activity::busy_between(std::int64_t from, std::int64_t to, std::int64_t own) const {
  constexpr std::ptrdiff_t kStrays = 2;
  const std::int64_t others = std::ssize(seconds_) - own;
  if (others <= 0) return std::nullopt;
  const auto between = std::ranges::lower_bound(seconds_, to) - std::ranges::upper_bound(seconds_, from);
  // A stray time far from the night must not set the pace.
  const std::size_t margin = seconds_.size() / 100;
  const auto night = static_cast<double>(seconds_[seconds_.size() - 1 - margin] - seconds_[margin]);
  return between <= kStrays ? 0
                            : std::min(static_cast<double>(to - from),
                                       night * static_cast<double>(between) / static_cast<double>(others));
}

std::vector<BlindSpell> find_blind_spells(std::span<const FrameRow> frames, const Activity& sightings) {
  std::int64_t seen = 0;
  std::vector<BlindSpell> runs = runs_of_empty_frames(frames, seen);
  std::vector<double> lengths;
  lengths.reserve(runs.size());
  for (const BlindSpell& run : runs) lengths.push_back(static_cast<double>(run.frames));
  std::ranges::sort(lengths);
  const double all = static_cast<double>(seen) + std::accumulate(lengths.begin(), lengths.end(), 0.0);
  const std::span<const double> usual = without_longest(lengths);
  const double limit =
      std::max(quantile_of(usual, 0.9) / std::log(10), 0.5) * longest_by_chance(usual.size());
  std::erase_if(runs, [&](const BlindSpell& run) {
    if (run.frames < kFewestBlindFrames) return true;
    if (seen == 0) return false;
    const double length =
        static_cast<double>(run.frames) * share_outside_breaks(run, frames, sightings, seen);
    const auto hits = static_cast<double>(seen);
    const double visits = hits / clumping_of(hits, std::max(static_cast<double>(lengths.size()) - 1, 1.0),
                                             all - static_cast<double>(run.frames));
    const double chance = (visits + 1) * std::pow(1 - length / all, visits);
    return length < std::max<double>(limit, kFewestBlindFrames) || chance > kOrderByChance;
  });
  return runs;
}

std::vector<std::pair<std::int64_t, std::int64_t>> find_gaps(std::span<const FrameRow> frames,
                                                             const Activity& arrivals) {
  std::vector<std::int64_t> seconds = {arrivals.span().first};
  for (const FrameRow& frame : frames) {
    if (frame.second > seconds.back()) seconds.push_back(frame.second);
  }
  if (arrivals.span().second > seconds.back()) seconds.push_back(arrivals.span().second);
  std::vector<std::pair<std::int64_t, std::int64_t>> gaps;
  if (seconds.size() <= kFewestPauses) return gaps;
  std::vector<double> pauses;
  for (std::size_t next = 1; next < seconds.size(); ++next)
    pauses.push_back(static_cast<double>(seconds[next] - seconds[next - 1]));
  std::vector<double> sorted = pauses;
  std::ranges::sort(sorted);
  // A break that all cameras take counts as no more than a usual pause.
  const double median = quantile_of(sorted, 0.5);
  for (std::size_t index = 0; index < pauses.size(); ++index) {
    if (pauses[index] > std::max(kShortestSpell, median))
      pauses[index] = std::max(
          median, arrivals.busy_between(seconds[index], seconds[index + 1], std::ssize(frames)).value_or(0));
  }
  sorted = pauses;
  std::ranges::sort(sorted);
  // Counted by time too, for a camera that sends a burst for each parcel.
  const std::span<const double> usual = without_longest(sorted);
  const double typical = std::max(quantile_of(usual, 0.9), quantile_by_time(usual, 0.5));
  const double scale = std::max((quantile_of(usual, 0.9) - quantile_of(usual, 0.5)) / 1.6,
                                (quantile_by_time(usual, 0.75) - quantile_by_time(usual, 0.25)) / 1.7);
  const double limit = std::max(
      {kShortestSpell, kTimesUsualPause * usual.back(), typical + scale * longest_by_chance(usual.size())});
  for (std::size_t index = 0; index < pauses.size(); ++index) {
    if (pauses[index] > limit) gaps.emplace_back(seconds[index], seconds[index + 1]);
  }
  return gaps;
}

}  // namespace beltscan
