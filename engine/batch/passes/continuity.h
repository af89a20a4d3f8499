#pragma once

#include "batch/passes/segment.h"

// Whether one video file goes on where another ended.
namespace beltscan {

Miniature miniature_of(const Thumbnail& frame);

// The seconds between the end of one and the start of the other, if their names or their metadata tell.
std::optional<double> seconds_between(const VideoEnds& earlier, const VideoEnds& later);

// Whether the later picture is the earlier one, in which a part may have moved. A symbol that both show in
// one place makes up for larger differences, such as those of a zoom.
bool picture_goes_on(const Miniature& earlier, const Miniature& later, bool share_a_symbol);

}  // namespace beltscan
