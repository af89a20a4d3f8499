#pragma once

#include "core/judge/rules.h"
#include "core/recover/fitter.h"
#include "core/recover/flaws.h"

namespace beltscan {

// Says which fits are worth their time on a site that could not be read by its edges.
struct FitPlan {
  bool ink = false;             // the fit for missing ink
  bool ink_of_databar = false;  // whether that fit also tries DataBar
  bool blur = false;            // the fit for blur
  bool corrected = false;       // the fit for blur, once an echo is removed or the X-dimension is evened out
  Fitter::Scope scope{};
  bool darkest = false;  // the fit for blur, on the profile that is stitched around glare
  bool squared = false;  // the fit for blur, with a phone's tone curve undone
};

// What is known of a site before it is fitted.
struct FitSite {
  const Patch* patch;
  const Stripes* stripes;
  const Flaws* flaws;
  Reason reason;
  Verdict plainness;               // whether it is plainly a symbol, should it stay unread
  std::optional<Symbology> known;  // of a valid reading there that was too risky by itself
};

FitPlan plan_fits(const FitSite& site, const DecodeOptions& options);

// Whether a fit for blur is near enough to a strongly checked symbol that missing ink could explain what it
// leaves.
bool may_lack_ink(const Fit& fit);

}  // namespace beltscan
