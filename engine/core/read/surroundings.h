#pragma once

#include "core/judge/reading.h"
#include "core/read/scanline_reader.h"

namespace beltscan {

// Adds what a reading's outline and the frame around it say to its evidence. That tells whether it is only a
// part of something: a row of a stacked code, or what a tear, glare or paint has left of a longer symbol.
void measure_surroundings(Reading& reading, const Sampler& sampler, ScanlineReader& reader);

// Whether its bars run from one edge of the frame to the other, so that their height is unknown.
bool fills_frame(const Reading& reading, const Sampler& sampler);

}  // namespace beltscan
