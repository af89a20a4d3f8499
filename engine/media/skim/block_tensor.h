#pragma once

#include "core/locate/kernels.h"
#include "media/skim/block_image.h"

namespace beltscan {

inline constexpr int kGradientsPerBlock = 64;

// The structure tensor of the picture that a block's low frequencies make, without making that picture.
TileTensor block_tensor(const BlockImage::LowFrequencies& coefficients);

}  // namespace beltscan
