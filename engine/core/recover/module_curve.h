#pragma once

#include <optional>

#include "core/recover/merge.h"
#include "core/recover/stripes.h"

namespace beltscan {

// How the X-dimension changes along a sharp symbol that is wrapped around a bottle, lies on a soft bag, or is
// folded over an edge. Places and sizes are in samples of the merged profile.
class ModuleCurve {
 public:
  // Returns nothing if one X-dimension for the whole symbol fits about as well. `seen` is as in
  // describe_stripes.
  static std::optional<ModuleCurve> trace(const GreyProfile& profile, const Stripes& stripes, Interval seen,
                                          EdgeFinder& edges);

  // The places at which the label may be folded, the likeliest first. Where it has no fold, there is one
  // place, which makes no difference.
  [[nodiscard]] std::vector<float> fold_places() const;

  // The profiles with an even X-dimension, and with the same light on both sides of a fold at `fold`.
  [[nodiscard]] Merged straighten(const Merged& merged, float fold) const;

 private:
  struct Knot {
    float place;
    float module;
  };

  struct Fold {
    Interval places;              // the range in which it may lie
    std::array<float, 2> papers;  // the paper's grey before and after that range
  };

  [[nodiscard]] float module_at(float place, float fold) const;

  std::array<std::vector<Knot>, 2> sides_;  // before the fold, and after it
  std::optional<Fold> fold_;
  Interval extent_;
  float bends_ = 0;
};

}  // namespace beltscan
