#pragma once

#include "core/judge/rules.h"
#include "core/recover/fitter.h"
#include "core/recover/flaws.h"

namespace beltscan {

// Which fits are worth their time on a site that its edges did not read.
struct FitPlan {
  bool ink = false;
  bool ink_of_databar = false;
  bool blur = false;
  bool corrected = false;  // the same, once an echo is removed or the X-dimension is evened out
  Fitter::Scope scope{};
  bool darkest = false;  // the same again, on the profile that is stitched around glare
  bool squared = false;  // and with a phone's tone curve undone
};

struct FitSite {
  const Patch* patch;
  const Stripes* stripes;
  const Flaws* flaws;
  Reason reason;
  Verdict plainness;  // whether it is a symbol, if unread
};

FitPlan plan_fits(const FitSite& site, const DecodeOptions& options);

// Whether a fit for blur is near enough to a strongly checked symbol for missing ink to explain the rest.
bool may_lack_ink(const Fit& fit);

}  // namespace beltscan
