#pragma once

#include "batch/passes/segment.h"

// Tests of whether one video file goes on where another ended.
namespace beltscan {

Miniature miniature_of(const Thumbnail& frame);

// The seconds between the end of one video and the start of the other, if their names or their metadata tell.
std::optional<double> seconds_between(const VideoEnds& earlier, const VideoEnds& later);

// Whether the later picture shows the same scene as the earlier one, in which a part may have moved. If both
// show a symbol in the same place, larger differences are allowed, such as those of a zoom.
bool picture_goes_on(const Miniature& earlier, const Miniature& later, bool share_a_symbol);

}  // namespace beltscan
