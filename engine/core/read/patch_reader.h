#pragma once

#include "core/judge/accept.h"
#include "core/judge/ledger.h"
#include "core/read/strip_reader.h"
#include "core/recover/blurred_ink.h"

namespace beltscan {

// Makes judged candidates of what the slower readers find in the merged profiles of a patch.
class PatchReader {
 public:
  explicit PatchReader(const DecodeOptions& options);

  // The patch must outlive the calls that follow.
  void start(const Patch& patch) {
    patch_ = &patch;
    telling_.reset();
    second_opinion_.reset();
    readings_.clear();
  }

  std::vector<Candidate> read_edges(const Merged& merged, StripReader& strips);
  Candidate weigh_blur(FitPair& fits, const Merged& merged);
  // `source` is the fit for blur that it was made of, if any.
  Candidate weigh_ink(const InkFit& fit, const Merged& merged, bool has_print_fault,
                      const Fit* source = nullptr);

  // Looks for a clear reading that fails its check, or that the options exclude.
  void find_excluded(const GreyProfile& profile, const Stripes& stripes, const Sampler& sampler);

  // A sure reading of the patch that cannot be given.
  [[nodiscard]] const std::optional<Candidate>& telling() const { return telling_; }

  // All that were proposed for the patch.
  [[nodiscard]] const std::vector<Reading>& readings() const { return readings_; }

 private:
  void note_fit(const Parse& parse, Interval extent, bool reversed, Method method, Evidence evidence);
  std::optional<Match> match_whole(std::span<const float> widths);
  // Of a fit that has convinced. `is_sure` is whether a check that fails is then the label's fault.
  Candidate conclude(const std::optional<Match>& match, Interval extent, bool reversed, Ruling ruling,
                     bool is_sure);
  Candidate with_addon(Candidate candidate, const Merged& merged, const Parse& parse, bool reversed);
  [[nodiscard]] Candidate placed(Match match, Interval extent, bool reversed, Stage stage,
                                 const Ruling& ruling) const;

  DecodeOptions options_;
  RowMatcher any_widths_;
  StripReader any_strips_;
  const Patch* patch_ = nullptr;
  std::vector<Reading> readings_;
  std::optional<Candidate> telling_;
  std::optional<Match> second_opinion_;  // of a fit for blur that was refused
};

}  // namespace beltscan
