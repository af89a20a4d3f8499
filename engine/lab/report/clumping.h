#pragma once

#include <algorithm>

namespace beltscan {

// A parcel is seen in several frames in a row, so frames are not independent trials. This returns how many
// times longer the `runs` of `hits` are than independent trials would make them.
inline double clumping_of(double hits, double runs, double trials) {
  return runs > 0 ? std::max(hits / runs * (1 - hits / trials), 1.0) : 1;
}

}  // namespace beltscan
