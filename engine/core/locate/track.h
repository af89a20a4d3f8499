#pragma once

#include <optional>

#include "core/locate/region.h"
#include "core/scan/edges.h"
#include "core/scan/sampler.h"

namespace beltscan {

inline constexpr int kCoarseLevel = 2;

// A region whose stripes have been measured, so that strips can be laid over it.
struct Track {
  Axes axes;
  Interval span;
  Interval rise;
  float pitch = 1;  // the usual width of a bar or space in pixels: about 1.7 modules
  float regularity = 0;

  float likeness = 0;  // how well a line through it correlates with one a few modules away

  int elements = 0;  // that one line through it crossed

  float contrast = 0;  // the usual difference between a bar and a space, in grey levels

  // Pixels between samples: about three to a module, and no finer than the pixels can fill.
  [[nodiscard]] float step() const { return std::max(pitch / 5, 0.4F); }

  [[nodiscard]] Strip strip(float offset) const {
    return {axes, span, offset, step(), 2, std::max(pitch / 2, 1.F)};
  }
};

// The height in pixels of the highest bars at a few places along the stripes, or of the first that are high
// `enough`.
float tallest_bars(const Track& stripes, const Sampler& sampler, float enough);

class Surveyor {
 public:
  // Along one line through the region. `picture` is the one that the region was found in.
  Track measure(const Region& region, Image& picture, float offset);

  // Widens the track's span until the stripes end in quiet zones on both sides.
  void follow_to_quiet_zones(const Sampler& sampler, Track& track);

 private:
  GreyProfile profile_;
  std::vector<float> parallel_;
  EdgeFinder edges_;
  std::vector<float> pairs_;
};

}  // namespace beltscan
