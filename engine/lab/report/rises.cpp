#include "lab/report/rises.h"

#include <algorithm>
#include <cmath>

#include "lab/report/clumping.h"

namespace beltscan {
namespace {

constexpr std::size_t kChunks = 48;
constexpr double kFewestTrials = 20;
constexpr double kFewestBad = 5;
constexpr double kLeastFactor = 1.5;
// Shares of all trials.
constexpr double kLeastRiseInANight = 0.05;
constexpr double kLeastRiseOverANight = 0.02;
// As G statistics. The first allows for the many stretches that are tried.
constexpr double kClearInANight = 18;
constexpr double kClearOverANight = 12;
// One parcel, seen in many frames, is one run. It takes a few runs, or one of this share of the night.
constexpr double kFewestRuns = 3;
constexpr double kLongRun = 0.1;
constexpr double kMostFramesOfAParcel = 8;  // longer runs of trials are many parcels, between pauses

Share operator-(const Share& a, const Share& b) {
  return {a.bad - b.bad, a.all - b.all, a.runs - b.runs};
}

double clumping_of(const Share& share) {
  return beltscan::clumping_of(share.bad, share.runs, share.all);
}

double clumping_of_trials(std::span<const FrameRow> frames, Trials trials) {
  Share tried{0, static_cast<double>(frames.size())};
  bool was_tried = false;
  for (const FrameRow& frame : frames) {
    const bool is_tried = trials(frame).all > 0;
    tried.bad += is_tried ? 1 : 0;
    tried.runs += is_tried && !was_tried ? 1 : 0;
    was_tried = is_tried;
  }
  return std::min(clumping_of(tried), kMostFramesOfAParcel);
}

double g_statistic(const Share& a, const Share& b) {
  const double pooled = (a.bad + b.bad) / (a.all + b.all);
  const auto term = [](double seen, double expected) {
    return seen > 0 ? 2 * seen * std::log(seen / expected) : 0;
  };
  const auto of = [&](const Share& one) {
    return term(one.bad, one.all * pooled) + term(one.all - one.bad, one.all * (1 - pooled));
  };
  return of(a) + of(b);
}

// 0 unless the rise is large enough to matter. `night` is the trials of the whole night.
double evidence_of(const Share& before, const Share& during, double least_rise, double night,
                   double clumping) {
  const bool is_enough = before.all >= kFewestTrials && during.bad >= kFewestBad &&
                         (during.runs >= kFewestRuns || during.bad >= kLongRun * night);
  if (!is_enough || during.rate() < before.rate() + least_rise) return 0;
  if (during.rate() < kLeastFactor * before.rate() && 1 - before.rate() < kLeastFactor * (1 - during.rate()))
    return 0;
  return g_statistic(before, during) / std::max({clumping, clumping_of(before), clumping_of(during)});
}

double allowance_for(std::size_t comparisons) {
  return 2 * std::log(static_cast<double>(std::max<std::size_t>(comparisons, 1)));
}

struct Chunk {
  Share so_far;  // up to its end
  const FrameRow* first;
  const FrameRow* last;
};

std::vector<Chunk> chunks_of(std::span<const FrameRow> frames, Trials trials) {
  const auto counted = static_cast<std::size_t>(
      std::ranges::count_if(frames, [&](const FrameRow& frame) { return trials(frame).all > 0; }));
  std::vector<Chunk> chunks;
  Share so_far;
  bool was_bad = false;
  std::size_t index = 0;
  for (const FrameRow& frame : frames) {
    const Share share = trials(frame);
    if (share.all == 0) continue;
    so_far = {so_far.bad + share.bad, so_far.all + share.all,
              so_far.runs + (share.bad > 0 && !was_bad ? 1 : 0)};
    was_bad = share.bad > 0;
    if (index++ % (counted / kChunks + 1) == 0) chunks.push_back({{}, &frame, &frame});
    chunks.back().so_far = so_far;
    chunks.back().last = &frame;
  }
  return chunks;
}

}  // namespace

std::optional<Rise> find_rise(std::span<const FrameRow> frames, Trials trials, std::size_t comparisons) {
  const std::vector<Chunk> chunks = chunks_of(frames, trials);
  const double clumping = clumping_of_trials(frames, trials);
  std::optional<Rise> clearest;
  double most = kClearInANight + allowance_for(comparisons);
  for (std::size_t first = 1; first < chunks.size(); ++first) {
    const Share& before = chunks[first - 1].so_far;
    for (const Chunk& last : std::span(chunks).subspan(first)) {
      const double evidence =
          evidence_of(before, last.so_far - before, kLeastRiseInANight, chunks.back().so_far.all, clumping);
      if (evidence <= most) continue;
      most = evidence;
      clearest = {before, last.so_far - before, chunks[first].first, last.last};
    }
  }
  return clearest;
}

std::optional<Rise> find_rise_since(Share before, std::span<const FrameRow> frames, Trials trials,
                                    std::size_t comparisons) {
  const std::vector<Chunk> chunks = chunks_of(frames, trials);
  if (chunks.empty()) return std::nullopt;
  const Share& tonight = chunks.back().so_far;
  if (evidence_of(before, tonight, kLeastRiseOverANight, tonight.all, clumping_of_trials(frames, trials)) <
      kClearOverANight + allowance_for(comparisons))
    return std::nullopt;
  return Rise{before, tonight, chunks.front().first, chunks.back().last};
}

}  // namespace beltscan
