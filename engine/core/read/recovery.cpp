#include "core/read/recovery.h"

#include <algorithm>

#include "core/judge/diagnosis.h"
#include "core/judge/fit_plan.h"
#include "core/judge/gates.h"
#include "core/judge/triage.h"
#include "core/read/evidence.h"
#include "core/read/site_record.h"
#include "core/recover/blurred_ink.h"
#include "core/recover/echo.h"
#include "core/recover/turns.h"
#include "core/symbology/profiles.h"

namespace beltscan {
namespace {

template <typename Change>
Merged with_greys(Merged merged, const Change& change) {
  merged.change_each([&](std::span<float> greys) { std::ranges::transform(greys, greys.begin(), change); });
  return merged;
}

Merged squared(const Merged& merged) {
  return with_greys(merged, [](float grey) { return grey * (grey / 255); });
}

Merged inverted(const Merged& merged) {
  Merged other = with_greys(merged, [](float grey) { return 255 - grey; });
  other.is_inverted = true;
  return other;
}

Interval span_of(const Reading& reading, const Site& site) {
  const Corners& box = reading.corners;
  const auto [from, to] = std::minmax({site.axes.position_of(between(box[0], box[3], 0.5F)),
                                       site.axes.position_of(between(box[1], box[2], 0.5F))});
  return {from, to};
}

}  // namespace

// One site on its way through the slower readers.
struct Recovery::Attempt {
  const Site* site;
  const Sampler* sampler;
  ScanlineReader* scanlines;
  SiteRecord record;
  std::array<Merged, 2> merged{};
  GreyProfile plain{};                 // the first of those, without the rims of sharpening
  std::vector<Merged> corrected{};     // the same with an even X-dimension, or without an echo
  std::optional<Merged> bare_metal{};  // the same, inverted
  std::optional<Interval> known{};     // the span of the symbol, if a refused reading has shown it
  std::optional<Symbology> known_symbology{};
  Stripes stripes{};
  Flaws flaws{};
  Reason reason = Reason::kUnknown;
  Verdict plainness{};
  FitPlan plan{};
  std::optional<Fit> lacking_ink{};  // a fit for blur that missing ink may have kept from reading

  // Only a check shows that light stripes are the bars, where the options ask for dark ones.
  bool propose(Reading reading, const Merged& profiles) {
    if (!profiles.is_inverted) return record.propose(std::move(reading));
    return is_checked(reading.match) && record.propose(std::move(reading), sampler->inverted());
  }
};

Recovery::Recovery(const DecodeOptions& options)
    : options_(options), fitter_(options.effort), reader_(options) {}

bool Recovery::read_edges(Attempt& attempt, const Merged& profiles) {
  return options_.effort != Effort::kFast &&
         std::ranges::count_if(reader_.read_edges(profiles, *attempt.scanlines), [&](const Reading& reading) {
           return attempt.propose(reading, profiles);
         }) > 0;
}

bool Recovery::read_bare_metal(Attempt& attempt) {
  if (options_.polarity != Polarity::kDark || !may_be_bare_metal(attempt.stripes)) return false;
  attempt.bare_metal = inverted(attempt.merged[0]);
  return read_edges(attempt, *attempt.bare_metal);
}

bool Recovery::read_corrected(Attempt& attempt) {
  const Merged& merged = attempt.merged[0];
  const auto reads = [&](std::optional<Merged> corrected) {
    return corrected && read_edges(attempt, attempt.corrected.emplace_back(std::move(*corrected)));
  };
  const auto curve = ModuleCurve::trace(attempt.plain, attempt.stripes, attempt.site->stripes, edges_);
  return (curve && reads(PatchReader::straighten(merged, *curve, *attempt.scanlines))) ||
         reads(without_echo(merged, attempt.stripes));
}

// Looks for a clear reading that fails its check, or that the options exclude.
void Recovery::find_excluded(Attempt& attempt) {
  ScanlineReader& scanlines = reader_.lenient_scanlines();
  for (const Reading& reading : reader_.read_edges(attempt.merged[0], scanlines)) {
    const Match& match = reading.match;
    if (!match.check_holds || !is_wanted(match, options_))
      attempt.record.propose_excluded(reading, *attempt.sampler, scanlines);
  }
  if (options_.polarity == Polarity::kBoth || attempt.record.excluded() || !may_be_inverted(attempt.stripes))
    return;
  for (const Reading& reading : reader_.read_edges(inverted(attempt.merged[0]), scanlines))
    attempt.record.propose_excluded(reading, attempt.sampler->inverted(), scanlines);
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
  reading.has_print_fault |= has_gaps || stripes.faulty_bars > 0;
  return attempt.record.propose(std::move(reading));
}

bool Recovery::fit_blur(Attempt& attempt) {
  const FitPlan& plan = attempt.plan;
  const Merged& merged = attempt.merged[0];
  const auto take = [&](const Fit& fit, const Merged& profiles) {
    Reading reading = reader_.read_blur_fit(fit, profiles);
    reading.has_print_fault = attempt.reason == Reason::kPrintFault;
    return attempt.propose(std::move(reading), profiles);
  };
  const auto take_or_keep = [&](const Fit& fit) {
    if (may_lack_ink(fit)) attempt.lacking_ink = fit;
    return take(fit, merged);
  };
  const auto fit_other = [&](const Merged& profiles, Fitter::Scope scope) {
    const auto described = describe_stripes(without_rims(profiles.whole), attempt.site->stripes,
                                            profiles.columns.empty() ? attempt.known : std::nullopt, edges_);
    return described &&
           fitter_.fit(profiles, *described, scope, [&](const Fit& fit) { return take(fit, profiles); });
  };
  const auto fit_corrected = [&] {
    const auto reads = [&](const Merged& corrected) { return fit_other(corrected, plan.scope); };
    return plan.corrected && (std::ranges::any_of(attempt.corrected, reads) ||
                              (attempt.bare_metal && fit_other(*attempt.bare_metal, {.retail = true})));
  };
  // Blur often passes for a fold or an echo.
  const bool corrects_first = !plan.blur || attempt.stripes.blur < 0.235F * attempt.stripes.pitch;
  if (corrects_first && fit_corrected()) return true;
  if (!plan.blur) return false;
  if (fitter_.fit(merged, attempt.stripes, plan.scope, take_or_keep)) return true;
  const bool came_near = fitter_.came_near() || options_.effort == Effort::kMax;
  if (!corrects_first && fit_corrected()) return true;
  if (plan.darkest && fit_other(attempt.merged[1], {})) return true;
  // Phones store the root of the light, so that blur seems to eat the bars. Cameras on belts do not.
  return plan.squared && came_near && !attempt.record.excluded() && fit_other(squared(merged), plan.scope);
}

bool Recovery::fit_blurred_ink(Attempt& attempt) {
  if (!attempt.lacking_ink) return false;
  const Merged& merged = attempt.merged[0];
  const InkFit fit = beltscan::fit_blurred_ink(*attempt.lacking_ink, merged.whole);
  Reading reading = reader_.read_ink_fit(fit, Method::kBlurredInkFit, may_repair(attempt), merged);
  reading.has_print_fault |= shows_print_fault(fit, false);
  // Its grid and its ends are no surer than those of the fit that it was made of.
  for (const Measurement& measurement : evidence_of(*attempt.lacking_ink))
    reading.evidence.push_back(measurement);
  return attempt.record.propose(std::move(reading));
}

std::optional<Recovery::Ending> Recovery::recover(const Site& site, const Sampler& sampler,
                                                  const Allowance& allowance, ScanlineReader& scanlines,
                                                  Ledger& ledger) {
  Attempt attempt{&site, &sampler, &scanlines, {options_, sampler, scanlines, ledger}};
  Corners box = site.axes.box(site.stripes, site.bar_extent);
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
  if (const Reading* known = ledger.judge().safest_whole_at(site.axes.origin)) {
    attempt.known = span_of(*known, site);
    attempt.known_symbology = known->match.symbology;
  }
  const auto stripes = describe_stripes(attempt.plain, site.stripes, attempt.known, edges_);
  if (ends(Stage::kMerge, Verdict().unless(rule::kFewStripes, !stripes)) || !stripes) return std::nullopt;
  attempt.stripes = *stripes;
  if (read_bare_metal(attempt)) return std::nullopt;

  box = patch_.outline(stripes->extent);
  attempt.flaws = measure_flaws(patch_, profile, *stripes);
  attempt.record.describe(box, attempt.flaws);
  const Verdict shape = triage_merged(patch_, *stripes, attempt.flaws);
  if (shape.rule != &rule::kStacked) find_excluded(attempt);
  if (!attempt.record.excluded() && ends(Stage::kMerge, shape)) return Ending{.box = box, .dismissal = shape};
  attempt.reason =
      may_be_cut_off(patch_, *stripes, sampler) ? Reason::kCutOff : diagnose(patch_, *stripes, attempt.flaws);
  attempt.plainness =
      is_plainly_a_symbol(patch_, *stripes, attempt.flaws, site.periodicity, attempt.reason, sampler);
  return fit(attempt, allowance);
}

std::optional<Recovery::Ending> Recovery::fit(Attempt& attempt, const Allowance& allowance) {
  const std::optional<Candidate>& excluded = attempt.record.excluded();
  attempt.plan = plan_fits(
      {&patch_, &attempt.stripes, &attempt.flaws, attempt.reason, attempt.plainness, attempt.known_symbology},
      options_);
  if ((excluded && excluded->reason == Reason::kNotEnabled) || !attempt.plan.ink)
    return report(attempt, Stage::kMerge);
  if (!allowance.budget.passed()) return report(attempt, Stage::kMerge, allowance.budget);
  if (allowance.fitting == Fitting::kNone ||
      (allowance.fitting == Fitting::kUnlessCutOff && attempt.reason == Reason::kCutOff)) {
    attempt.plan = {};
    return report(attempt, Stage::kMerge);
  }
  const auto correct = [&] { return !excluded && read_corrected(attempt); };
  const bool is_read = is_blurred(attempt.stripes)
                           ? correct() || fit_blur(attempt) || fit_missing_ink(attempt)
                           : fit_missing_ink(attempt) || correct() || fit_blur(attempt);
  if (is_read || fit_blurred_ink(attempt)) return std::nullopt;
  if (attempt.reason == Reason::kCutOff && std::ranges::any_of(attempt.record.readings(), shows_both_ends))
    attempt.reason = diagnose(patch_, attempt.stripes, attempt.flaws);
  return report(attempt, Stage::kFit);
}

Recovery::Ending Recovery::report(const Attempt& attempt, Stage reached, const Verdict& budget) {
  const SiteRecord& record = attempt.record;
  const Corners box = patch_.outline(attempt.stripes.extent);
  const std::optional<Candidate>& excluded = record.excluded();
  if (excluded && (attempt.reason != Reason::kCutOff || excluded->reason == Reason::kNotEnabled)) {
    record.enter(*excluded);
    return {box, true, true};
  }
  const Reading* nearest = record.nearest();
  const bool is_nearly_read = record.refusal().rule == &rule::kRisky && shows_a_symbol(*nearest);
  if (!attempt.plainness.passed() && !is_nearly_read) {
    record.enter({box, reached, attempt.plainness});
    return {.box = box, .dismissal = attempt.plainness};
  }
  Candidate unread = {box, reached,        record.refusal().as(Outcome::kUnread),
                      {},  attempt.reason, attempt.stripes.pitch * patch_.shape().step};
  if (!budget.passed()) {
    unread.verdict = budget.as(Outcome::kUnread);
    unread.reason = Reason::kBudget;
  } else if (nearest != nullptr) {
    if (nearest->match.check_holds) unread.reading = *nearest;
    unread.reason = diagnose_refusal(attempt.reason, *nearest);
  }
  record.enter(std::move(unread));
  // If it may be several symbols, each of its parts deserves a try.
  if (is_blurred(attempt.stripes) && may_be_several(attempt.stripes)) return {box};
  return {box, true, !attempt.plan.blur && !is_blurred(attempt.stripes)};
}

}  // namespace beltscan
