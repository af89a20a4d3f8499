#pragma once

#include "core/judge/accept.h"
#include "core/judge/ledger.h"
#include "core/read/strip_reader.h"
#include "core/recover/fitter.h"
#include "core/recover/ink_fit.h"

namespace beltscan {

// The slow path, for sites that no strips agreed on. It decides what the slower readers' answers are worth.
class Recovery {
 public:
  explicit Recovery(const DecodeOptions& options);

  struct Ending {
    Corners box;
    bool is_unread = false;
  };

  // Enters what it reads; or else the site, as dismissed, or as unread with the reason. It fits only if
  // `allowance` has passed. Returns the outline of the bars, if it got as far as to trace them.
  std::optional<Ending> recover(const Site& site, const Sampler& sampler, const Verdict& allowance,
                                StripReader& strips, Ledger& ledger);

  // Counted in samples.
  [[nodiscard]] std::int64_t work() const { return work_ + fitter_.work() / 16; }

 private:
  std::vector<Candidate> read_edges(const Merged& merged, StripReader& strips) const;
  bool fit_profiles(const std::array<Merged, 2>& merged, const Stripes& stripes, const Site& site,
                    Reason trouble, bool is_plain, const std::function<bool(const Fit&)>& take);
  std::optional<Candidate> find_excluded(const GreyProfile& profile, const Stripes& stripes,
                                         const Sampler& sampler);
  Ending report(Candidate unread, const Verdict& plainness, Ledger& ledger);
  std::optional<Match> match_whole(std::span<const float> widths);
  // Of a fit that has convinced. `is_sure` is whether a check that fails is then the label's fault.
  Candidate conclude(const std::optional<Match>& match, Interval extent, bool reversed, Ruling ruling,
                     bool is_sure);
  Candidate with_addon(Candidate candidate, const Merged& merged, const Parse& parse, bool reversed);
  Candidate weigh(const Fit& fit);
  Candidate weigh(const InkFit& fit, bool has_faint_bars);
  [[nodiscard]] Candidate placed(Match match, Interval extent, bool reversed, Stage stage,
                                 const Ruling& ruling) const;

  Effort effort_;
  bool is_one_polarity_;
  bool seeks_databar_;
  Patch patch_;
  EdgeFinder edges_;
  Fitter fitter_;
  DecodeOptions options_;
  RowMatcher any_widths_;
  StripReader any_strips_;
  std::optional<Candidate> telling_;  // a sure reading of the site that cannot be given
  std::int64_t work_ = 0;
};

}  // namespace beltscan
