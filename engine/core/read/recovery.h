#pragma once

#include "core/read/findings.h"
#include "core/read/strip_reader.h"
#include "core/recover/fitter.h"

namespace beltscan {

// The slow path, for sites that no strips agreed on. It decides what the slower readers' answers are worth.
class Recovery {
 public:
  explicit Recovery(const DecodeOptions& options);

  // Adds to `findings` what it reads. If it reads nothing where a symbol is, it says why.
  std::optional<Unread> recover(const Site& site, const Sampler& sampler, StripReader& strips,
                                Findings& findings);

  // Counted in samples.
  [[nodiscard]] std::int64_t work() const { return work_ + fitter_.work() / 16; }

 private:
  std::vector<Found> read_edges(const Merged& merged, StripReader& strips) const;
  bool fit_profiles(const std::array<Merged, 2>& merged, const Stripes& stripes, const Site& site,
                    Reason trouble, const std::function<bool(const Fit&)>& take);
  std::optional<Found> judge(const Fit& fit);
  [[nodiscard]] Found placed(Match match, Interval extent, bool reversed, float confidence) const;

  Effort effort_;
  bool seeks_databar_;
  Patch patch_;
  EdgeFinder edges_;
  Fitter fitter_;
  RowMatcher matcher_;
  RowMatcher matcher_of_all_;
  bool check_failed_ = false;
  std::int64_t work_ = 0;
};

}  // namespace beltscan
