#pragma once

#include <optional>

#include "core/locate/region.h"
#include "core/scan/edges.h"
#include "core/scan/sampler.h"

namespace beltscan {

// From this level on, stripes must be cleaner, since most that it sees are ribs or lines of text.
inline constexpr int kCoarseLevel = 2;

// A region whose stripes have been measured, so that scanlines can be laid over it.
struct StripedRegion {
  Axes axes;
  Interval span;
  Interval bar_extent;
  float pitch = 1;       // the usual width of a bar or space in pixels: about 1.7 modules
  float regularity = 0;  // the share of its stripes that have one width

  float correlation = 0;       // how well a line through it correlates with one a few modules away
  float correlation_both = 0;  // the same for the line on the side that is less alike

  int elements = 0;  // the bars and spaces that one line through it crossed

  float contrast = 0;  // the usual difference between a bar and a space, in grey levels

  float ink = 0;  // how dark the line is on the whole, from 0 for its spaces to 1 for its bars

  bool is_smeared = false;  // blur has run its narrow elements together, so its pitch is several modules

  [[nodiscard]] Corners box() const { return axes.box(span, bar_extent); }

  // The distance between samples in pixels. It gives about three to a module, but is no finer than the pixels
  // can fill.
  [[nodiscard]] float step() const { return std::max(pitch / 5, 0.4F); }

  [[nodiscard]] Scanline scanline(float offset) const {
    return {axes, span, offset, step(), 2, std::max(pitch / 2, 1.F)};
  }
};

// Where the bars begin and end, measured at three places along the stripes. `highest` is the highest of the
// three, and `usual` is their median.
struct BarExtents {
  Interval highest;
  Interval usual;
  // Where the bars are equally high but the line climbs through them, as in a sheared symbol, these are the
  // axes through their middles.
  std::optional<Axes> sheared;
};
BarExtents measure_bar_extents(const StripedRegion& stripes, const Picture& picture);

// Says how much a line across the stripes repeats itself.
struct Repetition {
  float periodicity = 0;  // how well a line repeats itself at its best period, from 0 to 1
  float deviation = 0;    // the standard deviation of its slopes over three samples, in grey levels
};

// Measures the stripes of regions and bands.
class Surveyor {
 public:
  // Measures along one line through the region, at `offset`. Its correlation is taken with lines at most
  // `reach` pixels away.
  StripedRegion measure(const Region& region, const Picture& picture, float offset, float reach);

  Repetition repetition(const Region& region, const Picture& picture, float step);
  Repetition repetition(const StripedRegion& stripes, const Picture& picture) {
    return repetition({stripes.axes, {}, {}, stripes.span}, picture, stripes.pitch / 3);
  }

  // The bars and spaces on a scanline through `span`, or null if it is out of the frame. They are valid until
  // the next call.
  const Row* row_along(const StripedRegion& stripes, Interval span, const Sampler& sampler);

  // Widens the region's span until the stripes end in quiet zones on both sides.
  void follow_to_quiet_zones(const Sampler& sampler, StripedRegion& striped);

 private:
  GreyProfile profile_;
  std::vector<float> parallel_;
  EdgeFinder edges_;
  std::vector<float> pairs_;
};

}  // namespace beltscan
