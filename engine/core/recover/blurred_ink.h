#pragma once

#include "core/recover/fitter.h"
#include "core/recover/ink_fit.h"

namespace beltscan {

// The fit for missing ink, where blur has run the marks together. It takes its grid and its optics from a fit
// for blur, and weighs what is darker and what is lighter than each character's picture.
InkFit fit_blurred_ink(const Fit& fit, const GreyProfile& profile);

// A fit for blur, and the fit for missing ink that is made of it when first asked for.
class FitPair {
 public:
  // The profile must outlive it.
  FitPair(Fit for_blur, const GreyProfile& profile) : for_blur_(std::move(for_blur)), profile_(&profile) {}

  [[nodiscard]] const Fit& for_blur() const { return for_blur_; }
  const InkFit& for_ink() {
    if (!for_ink_) for_ink_ = fit_blurred_ink(for_blur_, *profile_);
    return *for_ink_;
  }

 private:
  Fit for_blur_;
  const GreyProfile* profile_;
  std::optional<InkFit> for_ink_;
};

}  // namespace beltscan
