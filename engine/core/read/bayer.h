#pragma once

#include <optional>

#include "core/image.h"

// Many industrial cameras store what a colour sensor gives as a grey image: a Bayer mosaic, in which each
// square of four pixels has one red, two green and one blue filter. Unless the light suits all three, a fine
// pattern covers the picture and hides the bars.
namespace beltscan {

// The usual brightness of the four pixels of a square, row by row, as shares of the brightest.
using BayerGains = std::array<float, 4>;

// Returns the gains if the frame is such a mosaic. As a rule it looks at only a few hundred pixels.
std::optional<BayerGains> find_bayer_mosaic(Image& frame);

void remove_bayer_mosaic(const GreyView& frame, const BayerGains& gains, GreyBuffer& grey);

}  // namespace beltscan
