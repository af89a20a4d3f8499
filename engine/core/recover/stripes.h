#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/geometry.h"
#include "core/scan/edges.h"

namespace beltscan {

// What can be said of a merged profile without reading it. Places and sizes are in samples.
struct Stripes {
  Interval extent;
  // Where a symbol may begin (0) and end (1), likeliest first.
  std::array<std::vector<float>, 2> ends;
  int elements = 0;  // the bars and spaces that blur has left
  float pitch = 0;   // their mean width
  float widest = 0;
  float wide = 0;        // a fifth of the length lies in elements as wide as this
  float quiet_zone = 0;  // the paper beyond whichever end has more of it
  float blur = 0;        // a Gaussian's standard deviation
  float contrast = 0;    // grey levels
  float darkest = 0;
  float modulation = 0;  // the spread of the middle half of the greys, as a share of the lighter ones
  float level_grey = 0;  // the share of the length that stays level at a grey between paper and ink
  // How dark the usual space is, from 0 for the quiet zones to 1 for the darkest bars.
  float space_darkness = 0;
  float end_shade = 0;  // how dark the darker quiet zone is, from 0 for the spaces to 1 for the bars
  float regularity = 0;
  float like_bars = 0;  // the share of the bars that have one width
  int faulty_bars = 0;  // the number of bars that lack ink
  bool runs_off_frame = false;
};

// Returns nothing if there are too few stripes for a symbol. `seen` is where the locator saw them. `known` is
// where a reading has shown a symbol to begin and end.
std::optional<Stripes> describe_stripes(const GreyProfile& profile, Interval seen,
                                        std::optional<Interval> known, EdgeFinder& edges);

}  // namespace beltscan
