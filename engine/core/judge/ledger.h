#pragma once

#include <functional>
#include <vector>

#include "core/judge/judge.h"
#include "core/judge/rules.h"

namespace beltscan {

// A place in the frame that the reader looked at, with what became of it.
struct Candidate {
  Corners box;
  Stage reached;
  Verdict verdict;
  std::optional<Reading> reading{};  // the reading that was given or refused
  Reason reason = Reason::kUnknown;  // only set if it is unread
  float pitch = 0;                   // in pixels; only set if it is unread and its scanlines were merged
  std::vector<Reading> readings{};   // all that were proposed for it, in that order
};

// Collects every candidate of a frame, and settles which of them are the same symbol. Symbols, no-read rows
// and explanations are all views of it.
class Ledger {
 public:
  explicit Ledger(float max_risk = DecodeOptions::kDefaultMaxRisk) : judge_(max_risk) {}

  void clear();

  Judge& judge() { return judge_; }
  [[nodiscard]] const Judge& judge() const { return judge_; }

  // Adds a candidate. A read is joined to an equal one that it touches, or that only a fold separates it
  // from. Two unread pieces in line, with a short blank between them, are joined as one damaged symbol.
  void enter(Candidate candidate);

  // Enters the readings that the judge allows in the end, where nothing else was read.
  void enter_waiting_reads();

  // Joins each two reads for which `are_one` says that they are the upper and the lower part of one symbol.
  void join_where(const std::function<bool(const Reading& upper, const Reading& lower)>& are_one);

  // Turns the pieces of stacked symbols into symbols, where they are complete.
  void assemble_pieces();

  // Returns all the frame's candidates. Each printed symbol then has exactly one that is not dismissed. Where
  // two readings claim one place, neither is given unless it is plain which is right.
  std::span<const Candidate> close(const DecodeOptions& options);

  // Whether a whole symbol was read at `point`, or within `slack` pixels.
  [[nodiscard]] bool covers(Point point, float slack) const;

  // Whether one symbol that was read fills most of `box`. With `loosely`, it is enough that it lies in the
  // box and has a third of its length.
  [[nodiscard]] bool explains(const Corners& box, bool loosely) const;
  // Whether a symbol that was read lies in `box` and is far finer than `pitch`. Stripes of that pitch are
  // then only the rows of its label.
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
