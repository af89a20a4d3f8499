#pragma once

#include <functional>
#include <vector>

#include "core/judge/judge.h"
#include "core/judge/rules.h"

namespace beltscan {

struct Candidate {
  Corners box;
  Stage reached;
  Verdict verdict;
  std::optional<Reading> reading{};  // what was read, or refused
  Reason reason = Reason::kUnknown;  // of one that is unread
  float pitch = 0;                   // pixels, of one that is unread, if its stripes were merged
  std::vector<Reading> readings{};   // all that were proposed for it, in that order
};

// Where every candidate of a frame ends. Symbols, no-read rows and explanations are all views of it.
class Ledger {
 public:
  explicit Ledger(float max_risk = DecodeOptions::kDefaultMaxRisk) : judge_(max_risk) {}

  void clear();

  Judge& judge() { return judge_; }
  [[nodiscard]] const Judge& judge() const { return judge_; }

  // A read is joined to an equal one that it touches, or that only a fold separates it from. Two unread
  // pieces in line, with a short blank between them, are one damaged symbol.
  void enter(Candidate candidate);

  // Enters the riskier readings that the judge allows in the end, where nothing else was read.
  void enter_riskier_reads();

  // Joins each two reads that are said to be the upper and the lower part of one symbol.
  void join_where(const std::function<bool(const Reading& upper, const Reading& lower)>& are_one);

  // Turns the pieces of stacked symbols into symbols, where they are complete.
  void assemble_pieces();

  // Leaves one entry that is not dismissed for each printed symbol, and returns them all. Where two readings
  // claim one place, neither is given, unless it is plain which is right.
  std::span<const Candidate> close(const DecodeOptions& options);

  // Whether a whole symbol was read at `point`, or within `slack` pixels.
  [[nodiscard]] bool covers(Point point, float slack) const;

  // Whether one read symbol fills most of `box`; or, `loosely`, is in it and not much shorter.
  [[nodiscard]] bool explains(const Corners& box, bool loosely) const;
  // Whether stripes of this pitch have a far finer symbol among them: they are the rows of its label.
  [[nodiscard]] bool has_finer_within(const Corners& box, float pitch) const;

  // Whether `match` was already found at `point`.
  [[nodiscard]] bool has(const Match& match, Point point) const;

  // The whole symbols that were read so far.
  [[nodiscard]] std::span<const Candidate> reads() const { return wholes_; }

 private:
  void enter_read(Candidate candidate);
  void enter_unread(Candidate candidate);
  void enter_leftovers();
  void dismiss_rows();
  void supersede(Candidate candidate);
  [[nodiscard]] Verdict against_rivals(const Candidate& whole) const;

  Judge judge_;
  std::vector<Candidate> wholes_;
  std::vector<Candidate> pieces_;
  std::vector<Candidate> unread_;
  std::vector<Candidate> ended_;
};

}  // namespace beltscan
