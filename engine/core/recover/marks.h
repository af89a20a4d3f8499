#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/recover/stripes.h"

namespace beltscan {

// Where a sharp profile has ink, however faint. Each mark is judged against the paper beside it, so the doubt
// is one-sided: a mark is ink, but what lies between two marks may be a bar that did not print. Places are in
// samples.
class Marks {
 public:
  Marks(const GreyProfile& profile, const Stripes& stripes);

  // The same from the profile's other end.
  [[nodiscard]] Marks reversed() const;

  // The length of all the ink before `place`.
  [[nodiscard]] float ink_before(float place) const {
    const Tally& tally = tallies_[static_cast<std::size_t>(std::clamp(place, 0.F, last_sample()))];
    return tally.before + std::clamp(place - tally.next.from, 0.F, tally.next.size());
  }

  // How far from `place` the nearest beginning, or end, of a mark is, if that is within `reach`.
  [[nodiscard]] std::optional<float> edge_near(float place, bool begins, float reach) const;

  // The blank between two marks that holds `place`, or the one after the mark that does.
  [[nodiscard]] Interval blank_at(float place) const;

  [[nodiscard]] float last_sample() const { return static_cast<float>(tallies_.size() - 1); }

 private:
  struct Tally {
    float before = 0;  // the ink of the marks that have ended
    Interval next;
  };

  Marks() = default;
  void add_up(std::size_t samples);

  std::vector<float> begins_;
  std::vector<float> ends_;
  std::vector<Tally> tallies_;  // at each sample
};

}  // namespace beltscan
