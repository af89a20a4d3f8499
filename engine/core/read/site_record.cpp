#include "core/read/site_record.h"

#include "core/judge/diagnosis.h"
#include "core/judge/gates.h"
#include "core/judge/risk.h"
#include "core/read/surroundings.h"
#include "core/symbology/profiles.h"

namespace beltscan {

void SiteRecord::describe(const Corners& stripes, const Flaws& flaws) {
  site_ = {stripes, flaws};
}

void SiteRecord::measure(Reading& reading, const Sampler& sampler, ScanlineReader& scanlines) const {
  measure_surroundings(reading, sampler, scanlines);
  reading.objection = judge_evidence(reading);
  if (!site_) return;
  const auto& [stripes, flaws] = *site_;
  const Interval all = extent_in(axes_of(stripes), stripes).span;
  const float coverage = extent_in(axes_of(stripes), reading.corners).span.overlap(all) / all.size();
  reading.evidence.insert(
      reading.evidence.end(),
      {{Measure::kCoverage, coverage}, {Measure::kStrayMarks, flaws.stray}, {Measure::kGlare, flaws.glare}});
}

bool SiteRecord::propose(Reading reading, const Sampler& sampler) {
  measure(reading, sampler, *scanlines_);
  const Match& match = reading.match;
  if (!match.data.empty() && !is_wanted(match, *options_) && reading.objection.passed()) {
    exclude_if_sure(reading);
    reading.objection = {Outcome::kDismissed, &rule::kNotEnabled};
  } else if (!match.data.empty() && !match.check_holds) {
    exclude_if_sure(reading);
  }
  const Verdict verdict = ledger_->judge().weigh(reading);
  readings_.push_back(reading);
  if (verdict.outcome == Outcome::kRead) {
    enter({reading.corners, reading.stage(), verdict, reading});
    if (match.piece) ledger_->assemble_pieces();
    return ledger_->covers(centre_of(reading.corners), 0);
  }
  const auto rank = [](const Reading& one) { return std::pair(!one.match.check_holds, one.risk); };
  if (!match.piece && (!nearest_ || rank(reading) < rank(*nearest()))) {
    nearest_ = readings_.size() - 1;
    refusal_ = verdict;
  }
  return false;
}

void SiteRecord::propose_excluded(Reading reading, const Sampler& sampler, ScanlineReader& scanlines) {
  measure(reading, sampler, scanlines);
  exclude_if_sure(reading);
  reading.risk = risk_of(reading, ledger_->judge().refused());
  readings_.push_back(std::move(reading));
}

void SiteRecord::exclude_if_sure(const Reading& reading) {
  if (excluded_ || !is_the_reason(reading) || !ledger_->judge().is_convincing(reading)) return;
  const bool is_valid = reading.match.check_holds;
  excluded_ = {reading.corners,
               reading.stage(),
               {Outcome::kUnread, is_valid ? &rule::kNotEnabled : &rule::kCheck},
               reading,
               is_valid ? Reason::kNotEnabled : Reason::kCheckFailed};
}

void SiteRecord::enter(Candidate candidate) const {
  candidate.readings = readings_;
  ledger_->enter(std::move(candidate));
}

}  // namespace beltscan
