#pragma once

#include "core/scan/edges.h"
#include "core/scan/sampler.h"
#include "core/symbology/foreign.h"

namespace beltscan {

// The outline of a whole PDF417, from one scanline along `axes`. Gives nothing unless that crosses both of
// its guards.
std::optional<Corners> trace_pdf417(const Pdf417Guards& guards, const Row& row, const Axes& axes,
                                    const Sampler& sampler);

}  // namespace beltscan
