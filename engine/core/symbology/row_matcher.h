#pragma once

#include <span>
#include <vector>

#include "core/symbology/match.h"

namespace beltscan {

// How much a symbology's own checks say about a read.
enum class Strength : std::uint8_t {
  kWeak,    // little or no check, and short guards
  kFair,    // a check digit, or characters that check themselves
  kStrong,  // a check that passes about one guess in a hundred, or fewer
};

Strength strength_of(const Match& match);

// The margin below which strips may agree on a wrong reading, because blur or damage misleads them all alike.
float needed_margin(const Match& match);

// Whether a part of a longer symbol, with paper at its end, can pass for this one.
bool may_be_a_part(const Match& match);

// Puts pieces of one symbology together. Repeats do no harm; two that disagree give nothing.
std::optional<Match> assemble(std::span<const Match* const> pieces);

// Finds every symbol of the enabled symbologies in a row, in both directions.
class RowMatcher {
 public:
  explicit RowMatcher(const DecodeOptions& options);

  // Valid until the next call. DataBar pieces that make no whole symbol in this row are among them.
  std::span<const Match> match(const Runs& runs);

  [[nodiscard]] const DecodeOptions& options() const { return options_; }

 private:
  using PieceFinder = void(const Runs&, std::vector<Match>&);

  void match_after_quiet_zones(const Runs& runs, bool reversed);
  void match_pieces(const Runs& runs, PieceFinder* find);
  [[nodiscard]] bool is_taken(int first, int last) const;

  DecodeOptions options_;
  std::vector<Matcher*> matchers_;
  std::vector<PieceFinder*> piece_finders_;
  std::vector<float> reversed_;
  std::vector<Match> pieces_;
  std::vector<Match> matches_;
};

}  // namespace beltscan
