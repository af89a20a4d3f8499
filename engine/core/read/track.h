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

  // Evenly spaced, like belt ribs or flutes. A Telepen of mostly ones comes near it.
  [[nodiscard]] bool is_regular() const { return regularity > 0.86F; }

  // Pixels between samples: about three to a module, and no finer than the pixels can fill.
  [[nodiscard]] float step() const { return std::max(pitch / 5, 0.4F); }

  [[nodiscard]] Strip strip(float offset) const {
    return {axes, span, offset, step(), 2, std::max(pitch / 2, 1.F)};
  }
};

// Tests that spare the readers most of a label's text and the belt.
bool may_be_lettering(const Region& region);
bool may_be_symbol(const Region& region, const Track& stripes, float white);

bool is_worth_recovering(const Region& region, const Track& stripes);

bool has_tall_bars(const Track& stripes, const Sampler& sampler);

class Surveyor {
 public:
  // Nothing if the region has too few stripes. `picture` is the one that the region was found in.
  std::optional<Track> measure(const Region& region, Image& picture);

  // Widens the track's span until the stripes end in quiet zones on both sides.
  void follow_to_quiet_zones(const Sampler& sampler, Track& track);

 private:
  std::optional<Track> measure_at(const Region& region, Image& picture, float offset);

  GreyProfile profile_;
  std::vector<float> parallel_;
  EdgeFinder edges_;
  std::vector<float> pairs_;
};

}  // namespace beltscan
