#pragma once

#include <span>
#include <vector>

#include "core/symbology/traits.h"

namespace beltscan {

// Puts pieces of one symbology together. Repeats do no harm, but two pieces that disagree give nothing.
std::optional<Match> assemble(std::span<const Match* const> pieces);

// Finds every symbol of the enabled symbologies in a row, in both directions.
class RowMatcher {
 public:
  // A lenient matcher takes every symbology at any length, and also gives symbols whose check fails.
  explicit RowMatcher(const DecodeOptions& options, bool lenient = false);

  // The matches are valid until the next call. They include DataBar pieces that make no whole symbol in this
  // row.
  std::span<const Match> match(const Runs& runs);

 private:
  void match_after_quiet_zones(const Runs& runs, bool reversed);
  void match_pieces(const Runs& runs, const Traits& traits);
  [[nodiscard]] bool is_taken(int first, int last) const;

  DecodeOptions options_;  // widened, if it is lenient
  bool lenient_;
  std::array<CheckStrength, kSymbologyCount> checks_;  // under the options as they were given
  std::vector<Matcher*> matchers_;
  std::vector<const Traits*> pieced_;
  std::vector<float> reversed_;
  std::vector<Match> pieces_;
  std::vector<Match> matches_;
};

}  // namespace beltscan
