#pragma once

#include <vector>

#include "core/judge/reading.h"

namespace beltscan {

// Decides which readings of a frame are given. It remembers those that it has refused, since they speak for
// or against later readings of the same place.
class Judge {
 public:
  explicit Judge(float max_risk);

  void clear() { refused_.clear(); }

  // Works out the reading's risk and its confidence. The verdict is Outcome::kRead, or else names the rule
  // that refuses it.
  Verdict weigh(Reading& reading);

  // Whether the reading would be given if its check held and the options allowed it.
  [[nodiscard]] bool is_convincing(const Reading& reading) const;

  // Whether a refused reading at `point` has another valid text of the same symbology.
  [[nodiscard]] bool has_rival(const Match& match, Point point) const;

  // The safest of the refused readings at `point` that are whole symbols by their checks, or null if there is
  // none. The pointer is valid until the next reading is weighed.
  [[nodiscard]] const Reading* safest_whole_at(Point point) const;

  // The refused readings that the limit allows after all, the safest first. They have waited until every
  // stage has had its turn. Some came from one scanline alone. The others need a limit above the default,
  // and they wait so that such a limit never stops a later stage from finding a safer reading.
  [[nodiscard]] std::vector<Reading> allowed_in_the_end() const;

  [[nodiscard]] float max_risk() const { return max_risk_; }
  // The refused readings, in the order in which they were weighed.
  [[nodiscard]] std::span<const Reading> refused() const { return refused_; }

 private:
  std::vector<Reading> refused_;
  float max_risk_;
  float enough_;  // the risk at which no further stage is tried
};

}  // namespace beltscan
