#pragma once

#include "core/judge/ledger.h"
#include "core/read/patch_reader.h"

namespace beltscan {

// Says which sites may be fitted. A video has more views of each symbol than are worth the time.
enum class Fitting : std::uint8_t { kAll, kUnlessCutOff, kNone };

// The slow path. A site is a place with stripes on which no scanlines agreed, and recovery takes each through
// the slower methods in turn.
class Recovery {
 public:
  explicit Recovery(const DecodeOptions& options);

  // What became of a site that was not read.
  struct Ending {
    Corners box;
    bool is_unread = false;
    bool is_final = false;  // no other outline of the same bars could read
    Verdict dismissal{};    // the verdict, if it was dismissed
  };

  // Says whether the site may be fitted.
  struct Allowance {
    Verdict budget;
    Fitting fitting;
  };

  // Enters the site into the ledger: as read, as dismissed, or as unread with its reason. If it was not read
  // and its bars could be traced, their outline is returned.
  std::optional<Ending> recover(const Site& site, const Sampler& sampler, const Allowance& allowance,
                                ScanlineReader& scanlines, Ledger& ledger);

  // The work that it has done, in samples.
  [[nodiscard]] std::int64_t work() const { return work_ + fitter_.work() / 16; }

 private:
  struct Attempt;

  // Each of these returns true if it read the site.
  bool read_edges(Attempt& attempt, const Merged& profiles);
  bool read_bare_metal(Attempt& attempt);
  bool read_corrected(Attempt& attempt);
  bool fit_missing_ink(Attempt& attempt);
  bool fit_blur(Attempt& attempt);
  bool fit_blurred_ink(Attempt& attempt);

  [[nodiscard]] bool may_repair(const Attempt& attempt) const;
  void find_excluded(Attempt& attempt);
  std::optional<Ending> fit(Attempt& attempt, const Allowance& allowance);
  Ending report(const Attempt& attempt, Stage reached, const Verdict& budget = {});

  DecodeOptions options_;
  Patch patch_;
  EdgeFinder edges_;
  Merger merger_;
  Fitter fitter_;
  InkTables ink_tables_;
  PatchReader reader_;
  std::int64_t work_ = 0;
};

}  // namespace beltscan
