#include "core/read/postal_reader.h"

#include "core/judge/diagnosis.h"
#include "core/judge/gates.h"
#include "core/judge/triage.h"
#include "core/locate/kernels.h"
#include "core/scan/bar_heights.h"

namespace beltscan {

std::optional<Corners> read_postal(const Region& region, float pitch, const Sampler& sampler,
                                   Ledger& ledger) {
  const auto scale = static_cast<float>(1 << region.level);
  const auto bars = measure_bar_heights(sampler, region.axes, region.core.widened(kTileSize * scale),
                                        region.bar_extent, scale, pitch);
  if (!bars) return std::nullopt;
  const Corners& box = bars->corners;
  Candidate candidate{box, Stage::kHeights, triage_postal(*bars)};
  if (!candidate.verdict.passed()) {
    ledger.enter(std::move(candidate));
    return std::nullopt;
  }
  std::optional<Match> match;
  for (const Traits* traits : registry()) {
    if (!match && traits->match_heights != nullptr) match = traits->match_heights(bars->tall);
  }
  candidate.verdict = {Outcome::kUnread, &rule::kNoReading};
  if (match) {
    match->check = traits_of(match->symbology).check;
    Reading reading = {*match,
                       box,
                       length_of(box) / match->modules,
                       Method::kBarHeights,
                       {{Measure::kLeastMargin, bars->margin}}};
    reading.objection = judge_bar_heights(*bars);
    const Verdict verdict = ledger.judge().weigh(reading);
    candidate.verdict = verdict.outcome == Outcome::kRead ? verdict : verdict.as(Outcome::kUnread);
    candidate.reading = reading;
    candidate.readings.push_back(std::move(reading));
  }
  candidate.reason = diagnose_postal(*bars, candidate.verdict, sampler);
  ledger.enter(std::move(candidate));
  return box;
}

}  // namespace beltscan
