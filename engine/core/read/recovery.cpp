#include "core/read/recovery.h"

#include <algorithm>

#include "core/judge/diagnosis.h"
#include "core/judge/fit_plan.h"
#include "core/judge/gates.h"
#include "core/judge/triage.h"
#include "core/read/evidence.h"
#include "core/read/site_record.h"
#include "core/recover/blurred_ink.h"
#include "core/recover/turns.h"
#include "core/symbology/profiles.h"

namespace beltscan {
namespace {

template <typename Change>
Merged with_greys(Merged merged, const Change& change) {
  for (GreyProfile* profile : {&merged.whole, &merged.halves[0], &merged.halves[1]}) {
    for (float& value : std::span(profile->data(), profile->size())) value = change(value);
    profile->pad();
  }
  return merged;
}

Merged squared(const Merged& merged) {
  return with_greys(merged, [](float grey) { return grey * (grey / 255); });
}

Merged inverted(const Merged& merged) {
  return with_greys(merged, [](float grey) { return 255 - grey; });
}

}  // namespace

// One site on its way through the slower readers.
struct Recovery::Attempt {
  const Site* site;
  const Sampler* sampler;
  StripReader* strips;
  SiteRecord record;
  std::array<Merged, 2> merged{};
  GreyProfile plain{};  // the first of those, without rims
  Stripes stripes{};
  Flaws flaws{};
  Reason reason = Reason::kUnknown;
  Verdict plainness{};
  FitPlan plan{};
  std::optional<Fit> lacking_ink{};  // a fit for blur that missing ink may have kept from reading
};

Recovery::Recovery(const DecodeOptions& options)
    : options_(options), fitter_(options.effort), reader_(options) {}

bool Recovery::read_edges(Attempt& attempt, const Merged& profiles) {
  return options_.effort != Effort::kFast &&
         std::ranges::count_if(reader_.read_edges(profiles, *attempt.strips),
                               [&](const Reading& reading) { return attempt.record.propose(reading); }) > 0;
}

bool Recovery::read_bare_metal(Attempt& attempt) {
  return options_.effort != Effort::kFast && options_.polarity == Polarity::kDark &&
         may_be_bare_metal(attempt.stripes) &&
         std::ranges::any_of(reader_.read_edges(inverted(attempt.merged[0]), *attempt.strips),
                             [&](const Reading& reading) {
                               return is_checked(reading.found.match) && attempt.record.propose(reading);
                             });
}

// Looks for a clear reading that fails its check, or that the options exclude.
void Recovery::find_excluded(Attempt& attempt) {
  StripReader& strips = reader_.lenient_strips();
  for (const Reading& reading : reader_.read_edges(attempt.merged[0], strips)) {
    const Match& match = reading.found.match;
    if (!match.check_holds || !is_wanted(match, options_))
      attempt.record.propose_excluded(reading, *attempt.sampler, strips);
  }
  if (options_.polarity == Polarity::kBoth || attempt.record.excluded()) return;
  for (const Reading& reading : reader_.read_edges(inverted(attempt.merged[0]), strips))
    attempt.record.propose_excluded(reading, attempt.sampler->inverted(), strips);
}

// Clear characters whose check fails are the label's own fault, and no repair is tried.
bool Recovery::may_repair(const Attempt& attempt) const {
  return options_.repair && !attempt.record.excluded();
}

bool Recovery::fit_missing_ink(Attempt& attempt) {
  const Stripes& stripes = attempt.stripes;
  const auto fit = fit_ink(attempt.plain, stripes, attempt.plan.ink_of_databar, ink_tables_);
  const bool has_gaps = fit && shows_print_fault(*fit, is_blurred(stripes));
  attempt.reason = diagnose_print(attempt.reason, stripes, attempt.flaws, has_gaps);
  if (!fit) return false;
  Reading reading = reader_.read_ink_fit(*fit, Method::kInkFit, may_repair(attempt), attempt.merged[0]);
  reading.found.has_print_fault |= has_gaps || stripes.faulty_bars > 0;
  return attempt.record.propose(std::move(reading));
}

bool Recovery::fit_blur(Attempt& attempt) {
  const FitPlan& plan = attempt.plan;
  const Merged& merged = attempt.merged[0];
  const auto take = [&](const Fit& fit) {
    Reading reading = reader_.read_blur_fit(fit, merged);
    reading.found.has_print_fault = attempt.reason == Reason::kPrintFault;
    return attempt.record.propose(std::move(reading));
  };
  const auto take_or_keep = [&](const Fit& fit) {
    if (may_lack_ink(fit)) attempt.lacking_ink = fit;
    return take(fit);
  };
  const auto fit_other = [&](const Merged& profiles, Fitter::Scope scope) {
    const auto described = describe_stripes(without_rims(profiles.whole), attempt.site->stripes, edges_);
    return described && fitter_.fit(profiles, *described, scope, take);
  };
  if (!plan.blur) return false;
  if (fitter_.fit(merged, attempt.stripes, plan.scope, take_or_keep)) return true;
  const bool came_near = fitter_.came_near() || options_.effort == Effort::kMax;
  if (plan.darkest && fit_other(attempt.merged[1], {})) return true;
  // Phones store the root of the light, so that blur seems to eat the bars. Cameras on belts do not.
  return plan.squared && came_near && !attempt.record.excluded() && fit_other(squared(merged), plan.scope);
}

bool Recovery::fit_blurred_ink(Attempt& attempt) {
  if (!attempt.lacking_ink) return false;
  const Merged& merged = attempt.merged[0];
  const InkFit fit = beltscan::fit_blurred_ink(*attempt.lacking_ink, merged.whole);
  Reading reading = reader_.read_ink_fit(fit, Method::kBlurredInkFit, may_repair(attempt), merged);
  reading.found.has_print_fault |= shows_print_fault(fit, false);
  // Its grid and its ends are no surer than those of the fit that it was made of.
  for (const Measurement& measurement : evidence_of(*attempt.lacking_ink))
    reading.evidence.push_back(measurement);
  return attempt.record.propose(std::move(reading));
}

std::optional<Recovery::Ending> Recovery::recover(const Site& site, const Sampler& sampler,
                                                  const Verdict& allowance, StripReader& strips,
                                                  Ledger& ledger) {
  Attempt attempt{&site, &sampler, &strips, {options_, sampler, strips, ledger}};
  Corners box = site.axes.box(site.stripes, site.rise);
  const auto ends = [&](Stage stage, const Verdict& verdict) {
    if (!verdict.passed()) attempt.record.enter({box, stage, verdict});
    return !verdict.passed();
  };
  if (ends(Stage::kAlign, Verdict().unless(rule::kOutOfFrame, !patch_.rectify(site, sampler))))
    return std::nullopt;
  work_ += std::int64_t{patch_.rows()} * patch_.columns();
  if (ends(Stage::kAlign, triage_patch(patch_, site.pitch))) return std::nullopt;

  reader_.start(patch_);
  merger_.start(patch_);
  attempt.merged[0] = merger_.consensus();
  if (read_edges(attempt, attempt.merged[0])) return std::nullopt;
  attempt.merged[1] = merger_.darkest();
  if (read_edges(attempt, attempt.merged[1])) return std::nullopt;

  const GreyProfile& profile = attempt.merged[0].whole;
  attempt.plain = without_rims(profile);
  const auto stripes = describe_stripes(attempt.plain, site.stripes, edges_);
  if (ends(Stage::kMerge, Verdict().unless(rule::kFewStripes, !stripes)) || !stripes) return std::nullopt;
  attempt.stripes = *stripes;
  if (read_bare_metal(attempt)) return std::nullopt;

  box = patch_.outline(stripes->extent);
  attempt.flaws = measure_flaws(patch_, profile, *stripes);
  attempt.record.describe(box, attempt.flaws);
  const Verdict shape = triage_merged(patch_, *stripes, attempt.flaws);
  if (shape.rule != &rule::kStacked) find_excluded(attempt);
  if (!attempt.record.excluded() && ends(Stage::kMerge, shape)) return Ending{box};
  attempt.reason = diagnose(patch_, *stripes, attempt.flaws, sampler);
  attempt.plainness = is_plainly_a_symbol(patch_, *stripes, attempt.flaws, site.periodicity, attempt.reason);
  return fit(attempt, allowance);
}

std::optional<Recovery::Ending> Recovery::fit(Attempt& attempt, const Verdict& allowance) {
  const std::optional<Candidate>& excluded = attempt.record.excluded();
  attempt.plan = plan_fits(
      {&patch_, &attempt.stripes, &attempt.flaws, attempt.reason, attempt.plainness.passed()}, options_);
  if ((excluded && excluded->reason == Reason::kNotEnabled) || !attempt.plan.ink)
    return report(attempt, Stage::kMerge);
  if (!allowance.passed()) return report(attempt, Stage::kMerge, allowance);
  const bool is_read = is_blurred(attempt.stripes) ? fit_blur(attempt) || fit_missing_ink(attempt)
                                                   : fit_missing_ink(attempt) || fit_blur(attempt);
  if (is_read || fit_blurred_ink(attempt)) return std::nullopt;
  return report(attempt, Stage::kFit);
}

Recovery::Ending Recovery::report(const Attempt& attempt, Stage reached, const Verdict& allowance) {
  const SiteRecord& record = attempt.record;
  const Corners box = patch_.outline(attempt.stripes.extent);
  const std::optional<Candidate>& excluded = record.excluded();
  if (excluded && (attempt.reason != Reason::kCutOff || excluded->reason == Reason::kNotEnabled)) {
    record.enter(*excluded);
    return {box, true, true};
  }
  const Reading* nearest = record.nearest();
  const bool is_nearly_read = record.refusal().rule == &rule::kRisky && shows_a_symbol(nearest->found);
  if (!attempt.plainness.passed() && !is_nearly_read) {
    record.enter({box, reached, attempt.plainness});
    return {box};
  }
  Candidate unread = {box, reached,        record.refusal().as(Outcome::kUnread),
                      {},  attempt.reason, attempt.stripes.pitch * patch_.shape().step};
  if (!allowance.passed()) {
    unread.verdict = allowance.as(Outcome::kUnread);
    unread.reason = Reason::kBudget;
  } else if (nearest != nullptr) {
    if (nearest->found.match.check_holds) unread.found = nearest->found;
    unread.reason = diagnose_refusal(attempt.reason, *nearest);
  }
  record.enter(std::move(unread));
  // Its parts then deserve a try each.
  if (is_blurred(attempt.stripes) && may_be_several(attempt.stripes)) return {box};
  return {box, true, !attempt.plan.blur && !is_blurred(attempt.stripes)};
}

}  // namespace beltscan
