#pragma once

#include "core/judge/ledger.h"
#include "core/read/scanline_reader.h"
#include "core/recover/flaws.h"

namespace beltscan {

// Has each reading that recovery proposes for one site judged, and keeps them all for its candidate.
class SiteRecord {
 public:
  SiteRecord(const DecodeOptions& options, const Sampler& sampler, ScanlineReader& scanlines, Ledger& ledger)
      : options_(&options), sampler_(&sampler), scanlines_(&scanlines), ledger_(&ledger) {}

  // What is known of the site counts as evidence for the readings that follow.
  void describe(const Corners& stripes, const Flaws& flaws);

  // Enters the reading if the judge accepts it. True if the site is then read.
  bool propose(Reading reading) { return propose(std::move(reading), *sampler_); }
  // The same for a reading that has the polarity of `sampler`.
  bool propose(Reading reading, const Sampler& sampler);

  // Keeps a reading that cannot be given, which may be the reason why the site is unread. `sampler` has its
  // polarity.
  void propose_excluded(Reading reading, const Sampler& sampler, ScanlineReader& scanlines);

  // Enters the site as something else than a read.
  void enter(Candidate candidate) const;

  // The candidate of a sure reading that fails its check, or that the options exclude.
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
