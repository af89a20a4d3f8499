#pragma once

#include "core/judge/reading.h"
#include "core/read/scanline_reader.h"
#include "core/recover/fitter.h"
#include "core/recover/ink_fit.h"
#include "core/recover/module_curve.h"

namespace beltscan {

// Turns what the matchers and the fits find in the merged profiles of a patch into readings.
class PatchReader {
 public:
  explicit PatchReader(const DecodeOptions& options);

  // The patch must outlive the calls that follow.
  void start(const Patch& patch) { patch_ = &patch; }

  std::vector<Reading> read_edges(const Merged& merged, ScanlineReader& scanlines) const;
  Reading read_blur_fit(const Fit& fit, const Merged& merged);
  Reading read_ink_fit(const InkFit& fit, Method method, bool may_repair, const Merged& merged);

  // Returns the profiles with an even X-dimension. Of the places at which the label may be folded, it takes
  // the one that gives the clearest symbol. It returns nothing if two of them give different symbols.
  static std::optional<Merged> straighten(const Merged& merged, const ModuleCurve& curve,
                                          ScanlineReader& scanlines);

  // A reader that takes every symbology at any length, whether or not its check holds.
  ScanlineReader& lenient_scanlines() { return any_scanlines_; }

 private:
  std::optional<Match> match_whole(std::span<const float> widths);
  [[nodiscard]] Match unmatched(const Parse& parse) const;
  void add_addon(Match& match, const Merged& merged, const Parse& parse, bool reversed);
  [[nodiscard]] Reading placed(Match match, const Merged& merged, Interval extent, bool reversed,
                               Method method, Evidence evidence) const;

  DecodeOptions options_;
  RowMatcher any_widths_;
  ScanlineReader any_scanlines_;
  const Patch* patch_ = nullptr;
};

}  // namespace beltscan
