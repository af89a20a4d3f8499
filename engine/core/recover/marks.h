#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/quad.h"
#include "core/recover/stripes.h"

namespace beltscan {

// Where a sharp profile has ink, however faint. Each mark is judged against the paper beside it, so the doubt
// is one-sided: a mark is ink, but what lies between two marks may be a bar that did not print. Places are in
// samples.
class Marks {
 public:
  Marks(const GreyProfile& profile, const Stripes& stripes);

  // The same marks, seen from the profile's other end.
  [[nodiscard]] Marks reversed() const;

  // The length of all the ink before `place`.
  [[nodiscard]] float ink_before(float place) const {
    const Tally& tally = tallies_[static_cast<int>(std::min(std::max(place, 0.F), last_sample_))];
    return tally.before + std::min(std::max(place - tally.next, 0.F), tally.width);
  }

  // A table of ink_before, which is rougher and far quicker. It has kFineness entries for each sample.
  static constexpr int kFineness = 4;
  [[nodiscard]] std::span<const float> fine_inks() const { return fine_inks_; }

  // How far from `place` the nearest beginning, or end, of a mark is.
  [[nodiscard]] float distance_to_edge(float place, bool begins) const {
    const Interval* marks =
        &guarded_[tallies_[static_cast<int>(std::min(std::max(place, 0.F), last_sample_))].ended];
    const auto to = [&](int mark) { return (begins ? marks[mark].from : marks[mark].to) - place; };
    const auto nearer = [](float one, float other) { return std::abs(other) < std::abs(one) ? other : one; };
    return nearer(nearer(to(0), to(1)), to(2));
  }

  // The same for four places.
  [[nodiscard]] Quad distances_to_edges(Quad places, bool begins) const {
    const QuadWhole samples = wholes_of(clamped(places, 0, last_sample_));
    const auto to = [&, edge = begins ? &Interval::from : &Interval::to](int mark) {
      const auto in = [&](int lane) { return guarded_[tallies_[samples[lane]].ended + mark].*edge; };
      return Quad{in(0), in(1), in(2), in(3)} - places;
    };
    const auto nearer = [](Quad one, Quad other) {
      return magnitudes_of(other) < magnitudes_of(one) ? other : one;
    };
    return nearer(nearer(to(0), to(1)), to(2));
  }

  // That distance, if it is within `reach`.
  [[nodiscard]] std::optional<float> edge_near(float place, bool begins, float reach) const {
    const float distance = distance_to_edge(place, begins);
    return std::abs(distance) < reach ? std::optional(distance) : std::nullopt;
  }

  // The blank between two marks that holds `place`, or the one after the mark that does.
  [[nodiscard]] Interval blank_at(float place) const;

  [[nodiscard]] float last_sample() const { return last_sample_; }

 private:
  struct Tally {
    float before = 0;  // the ink of the marks that have ended
    float next = 0;    // where the next mark begins
    float width = 0;
    int ended = 0;
  };

  Marks() = default;
  void add_up(std::size_t samples);

  std::vector<float> begins_;
  std::vector<float> ends_;
  std::vector<Tally> tallies_;     // at each sample
  std::vector<Interval> guarded_;  // the marks, after one far before them all and before two far beyond
  std::vector<float> fine_inks_;
  float last_sample_ = 0;
};

}  // namespace beltscan
