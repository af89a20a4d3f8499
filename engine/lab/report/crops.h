#pragma once

#include "lab/report/statistics.h"

namespace beltscan {

struct GalleryCrop {
  Sample source;
  std::vector<std::uint8_t> jpeg;  // empty if the image is no longer there
  int width = 0;
  int height = 0;
  Corners outline{};  // in the crop's pixels
};

// Cuts each no-read out of its image, or shrinks the whole frame. The image is sought from each of `folders`
// in turn. An archive is read once.
std::vector<GalleryCrop> cut_crops(const std::vector<Sample>& samples,
                                   const std::vector<std::string>& folders);

}  // namespace beltscan
