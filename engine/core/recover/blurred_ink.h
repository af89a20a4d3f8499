#pragma once

#include "core/recover/fitter.h"
#include "core/recover/ink_fit.h"

namespace beltscan {

// The fit for missing ink, for symbols in which blur has run the marks together. It takes its grid and its
// point spread function from a fit for blur, and weighs what is darker and what is lighter than each
// character's picture.
InkFit fit_blurred_ink(const Fit& fit, const GreyProfile& profile);

}  // namespace beltscan
