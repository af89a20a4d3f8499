#pragma once

#include "core/judge/ledger.h"
#include "core/read/patch_reader.h"

namespace beltscan {

// Which sites are fitted. A video has more views of each symbol than are worth the time.
enum class Fitting : std::uint8_t { kAll, kUnlessCutOff, kNone };

// The slow path, for sites that no scanlines agreed on. It takes each through the slower readers in turn.
class Recovery {
 public:
  explicit Recovery(const DecodeOptions& options);

  struct Ending {
    Corners box;
    bool is_unread = false;
    bool is_final = false;  // no other outline of it would read
    Verdict dismissal{};
  };

  struct Allowance {
    Verdict budget;
    Fitting fitting;
  };

  // Enters what it reads; or else the site, as dismissed, or as unread with the reason. It fits only what
  // `allowance` lets it. Returns the outline of the bars, if it got as far as to trace them.
  std::optional<Ending> recover(const Site& site, const Sampler& sampler, const Allowance& allowance,
                                ScanlineReader& scanlines, Ledger& ledger);

  // Counted in samples.
  [[nodiscard]] std::int64_t work() const { return work_ + fitter_.work() / 16; }

 private:
  struct Attempt;

  // Each is true if it read the site.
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
