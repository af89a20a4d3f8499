#pragma once

#include "core/judge/ledger.h"
#include "core/read/scanline_reader.h"
#include "core/recover/flaws.h"

namespace beltscan {

// Passes each reading that recovery proposes for one site to the judge, and keeps them all for the site's
// candidate.
class SiteRecord {
 public:
  SiteRecord(const DecodeOptions& options, const Sampler& sampler, ScanlineReader& scanlines, Ledger& ledger)
      : options_(&options), sampler_(&sampler), scanlines_(&scanlines), ledger_(&ledger) {}

  // Notes what is known of the site, which counts as evidence for the readings that follow.
  void describe(const Corners& stripes, const Flaws& flaws);

  // Enters the reading if the judge accepts it. Returns true if the site is then read.
  bool propose(Reading reading) { return propose(std::move(reading), *sampler_); }
  // Does the same for a reading that has the polarity of `sampler`.
  bool propose(Reading reading, const Sampler& sampler);

  // Keeps a reading that cannot be given, which may be the reason why the site is unread. `sampler` has its
  // polarity.
  void propose_excluded(Reading reading, const Sampler& sampler, ScanlineReader& scanlines);

  // Enters the site as unread or dismissed.
  void enter(Candidate candidate) const;

  // If a sure reading fails its check or is excluded by the options, this is its candidate.
  [[nodiscard]] const std::optional<Candidate>& excluded() const { return excluded_; }

  [[nodiscard]] std::span<const Reading> readings() const { return readings_; }

  // The refused reading that came nearest to being given, with its verdict.
  [[nodiscard]] const Reading* nearest() const { return nearest_ ? &readings_[*nearest_] : nullptr; }
  [[nodiscard]] const Verdict& refusal() const { return refusal_; }

 private:
  void measure(Reading& reading, const Sampler& sampler, ScanlineReader& scanlines) const;
  void exclude_if_sure(const Reading& reading);

  const DecodeOptions* options_;
  const Sampler* sampler_;
  ScanlineReader* scanlines_;
  Ledger* ledger_;
  std::optional<std::pair<Corners, Flaws>> site_;
  std::vector<Reading> readings_;
  std::optional<std::size_t> nearest_;
  Verdict refusal_ = {Outcome::kDismissed, &rule::kNoReading};
  std::optional<Candidate> excluded_;
};

}  // namespace beltscan
