#pragma once

#include <vector>

#include "core/read/found.h"

namespace beltscan {

// All that was found in a frame, with one entry for each printed symbol.
class Findings {
 public:
  void clear();

  // Joins it to an equal symbol that it touches, or that only a fold separates it from.
  void add(const Found& found);

  // Whether a whole symbol lies at `point`, or within `slack` pixels.
  [[nodiscard]] bool covers(Point point, float slack) const;

  [[nodiscard]] bool overlaps(const Corners& box) const;

  // Whether one read symbol fills most of `box`; or, `loosely`, is in it and not much shorter.
  [[nodiscard]] bool explains(const Corners& box, bool loosely) const;

  // Whether `match` was already found at `point`.
  [[nodiscard]] bool has(const Match& match, Point point) const;

  // Turns the pieces of stacked symbols into symbols, where they are complete.
  void assemble_pieces();

  // The whole symbols. Where two readings claim one place, neither is given, unless it is plain which is
  // right.
  [[nodiscard]] std::vector<Found> symbols() const;

 private:
  std::vector<Found> wholes_;
  std::vector<Found> pieces_;
};

}  // namespace beltscan
