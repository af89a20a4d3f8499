#pragma once

#include "media/containers/containers.h"

namespace beltscan {

// Lists the frames of a run of JPEGs, without their previews. Part headers and padding may stand between
// them. A hole is an error, which gets the page of the frame that follows it.
std::unique_ptr<Source> open_motion_jpeg(Stream stream, const Origin& origin);

// Says why frames may be lost inside one that has proved damaged, or is empty if nothing suggests that. This
// matters because a hole that begins in one frame and ends in another leaves no gap between them.
std::string_view hole_inside(Bytes frame, std::int64_t neighbour_size);

}  // namespace beltscan
