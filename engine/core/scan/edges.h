#pragma once

#include <cstdint>
#include <vector>

#include "core/scan/profile.h"

namespace beltscan {

// A profile cut into runs. Even runs are light and odd runs are bars; the first and the last are light, and
// empty where the profile begins or ends in a bar.
struct Row {
  std::vector<float> bounds;  // run i lies between bounds i and i + 1, in pixels along the axis
  std::vector<float> widths;
  bool starts_at_frame_edge = false;
  bool ends_at_frame_edge = false;
};

// Finds the share of the bars that have one width, and likewise of the spaces and of the periods, and returns
// the least of the three. It is near 1 for ribs, flutes and grilles.
float regularity(std::span<const float> widths);

// Cuts profiles into bars and spaces. The Row that it returns is valid until the next call.
class EdgeFinder {
 public:
  // Puts edges where the sharpened profile crosses a local threshold. It needs about three samples a module.
  const Row& by_threshold(const GreyProfile& profile, float sharpening, float min_contrast = 0);

  // Puts edges half way between each peak and valley that differ by `min_swing` of the profile's range. It
  // works at any scale, and keeps narrow elements that do not reach a threshold because of blur or glare.
  const Row& by_extremes(const GreyProfile& profile, float sharpening, float min_swing);

 private:
  const Row& finish(const GreyProfile& profile, bool starts_dark, int count);

  Row row_;
  std::vector<float> scratch_;
  std::vector<float> signal_;
  std::vector<float> edges_;
  std::vector<std::int32_t> indices_;
  std::vector<std::uint64_t> dark_;
};

}  // namespace beltscan
