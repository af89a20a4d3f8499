#include "core/judge/fit_plan.h"

#include "core/judge/diagnosis.h"
#include "core/judge/triage.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

// More stripes than these are no symbol of a fixed length, even with an add-on or a neighbour.
constexpr int kRetailElements = 75;
constexpr int kDataBarElements = 47;
// The fewest elements that are left of a DataBar, when it is sharp and when it is blurred.
constexpr int kSharpDataBarElements = 43;
constexpr int kBlurredDataBarElements = 27;
// Blur, against the pitch.
constexpr float kCrisp = 0.2F;  // below it, every edge has been seen for what it is
// A share of the area, as of the sparks on clear tape. It is too little to be called glare, but it spoils
// what most scanlines show.
constexpr float kSparks = 0.01F;

FitPlan plan_by_looks(const FitSite& site, const DecodeOptions& options) {
  const Stripes& stripes = *site.stripes;
  const bool tries_all = options.effort == Effort::kMax;
  const float blur = stripes.blur / stripes.pitch;
  const bool is_tall = is_worth_fitting(*site.patch, stripes, site.plainness.passed());
  if (!is_tall && !site.plainness.passed()) return {};

  // A surface with many greys could only be a blurred retail symbol in a tight crop.
  const bool is_blurred_retail = is_blurred(stripes) && stripes.elements <= kRetailElements;
  if (site.plainness.rule == &rule::kManyGreys && !is_blurred_retail && !tries_all) return {};

  // Noise passes for sharp edges.
  const bool is_crisp = blur < kCrisp && site.reason != Reason::kLowContrast && !tries_all;
  const bool is_soft = is_blurred(stripes) || tries_all;
  const bool is_plain = site.plainness.passed() || tries_all;
  const bool seeks_databar = options[Symbology::kDataBar].enabled;
  const bool may_be_retail = is_plain && !is_crisp && stripes.elements <= kRetailElements;
  const bool is_torn = site.reason == Reason::kDamaged && stripes.end_shade > kDarkestPaper;
  const bool sparkles = is_plain && site.flaws->glare > kSparks && site.flaws->stray > kSparks;
  return {
      .ink = true,
      .ink_of_databar = seeks_databar && stripes.elements <= kRetailElements,
      .blur = is_tall && (!is_crisp || (is_plain && !is_torn)),
      .corrected = is_tall,
      .scope = {.retail = !is_crisp && stripes.elements <= kRetailElements,
                .databar = may_be_retail && seeks_databar && stripes.elements <= kDataBarElements &&
                           stripes.elements >= (is_soft ? kBlurredDataBarElements : kSharpDataBarElements)},
      .darkest = site.reason == Reason::kGlare || sparkles || tries_all,
      .squared = may_be_retail || (is_plain && is_soft)};
}

}  // namespace

FitPlan plan_fits(const FitSite& site, const DecodeOptions& options) {
  if (options.effort == Effort::kFast) return {};
  FitPlan plan = plan_by_looks(site, options);
  if (!site.known) return plan;
  const auto lattice = std::ranges::find(lattices(), bars_of(*site.known), &Lattice::symbology);
  if (lattice == lattices().end()) return plan;
  // However the stripes look, a fit of the known symbology may vouch for its reading.
  plan.ink = plan.blur = true;
  if (lattice->modules > 0)
    (site.known == Symbology::kDataBar ? plan.scope.databar : plan.scope.retail) = true;
  return plan;
}

bool may_lack_ink(const Fit& fit) {
  constexpr float kMostBlur = 0.9F;  // modules
  return can_repair(traits_of(fit.parse.lattice->symbology).check) && fit.parse.psf.blur() <= kMostBlur;
}

}  // namespace beltscan
