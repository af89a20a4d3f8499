#pragma once

#include "lab/pictures.h"
#include "lab/report/statistics.h"

namespace beltscan {

struct GalleryCrop {
  Sample source;
  PagePicture picture;  // without bytes if the image is no longer there
};

// Cuts each no-read out of its image, or shrinks the whole frame. The image is sought from each of `folders`
// in turn. An archive is read once.
std::vector<GalleryCrop> cut_crops(const std::vector<Sample>& samples,
                                   const std::vector<std::string>& folders);

}  // namespace beltscan
