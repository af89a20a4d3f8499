#include "core/read/recovery.h"

#include <algorithm>

#include "core/judge/diagnosis.h"
#include "core/judge/fit_plan.h"
#include "core/judge/missing_ink.h"
#include "core/judge/triage.h"
#include "core/read/isolation.h"
#include "core/recover/turns.h"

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
  Ledger* ledger;
  const PatchReader* reader;
  Candidate refused;  // the last reading that was
  std::array<Merged, 2> merged{};
  GreyProfile plain{};  // the first of those, without rims
  Stripes stripes{};
  Flaws flaws{};
  Reason reason = Reason::kUnknown;
  Verdict plainness{};
  FitPlan plan{};
  std::optional<FitPair> spoilt{};  // a fit for blur that missing ink may have kept from reading

  void enter(Candidate candidate) const {
    candidate.readings = reader->readings();
    ledger->enter(std::move(candidate));
  }

  // True if the site is read.
  bool accept(Candidate candidate) {
    if (candidate.found) candidate.verdict = if_alone(candidate.verdict, *candidate.found, *sampler, *strips);
    // Merging follows most strips, and those may be the ones through a flaw.
    if (candidate.verdict.outcome == Outcome::kRead &&
        ledger->disputes(candidate.found->match, centre_of(candidate.box)))
      candidate.verdict = {Outcome::kDismissed, &rule::kConflict};
    if (candidate.verdict.outcome != Outcome::kRead) {
      refused = std::move(candidate);
      return false;
    }
    enter(candidate);
    if (candidate.found->match.piece) ledger->assemble_pieces();
    return ledger->covers(centre_of(candidate.box), 0);
  }
};

Recovery::Recovery(const DecodeOptions& options)
    : options_(options), fitter_(options.effort), reader_(options) {}

bool Recovery::read_edges(Attempt& attempt, const Merged& profiles) {
  return options_.effort != Effort::kFast &&
         std::ranges::count_if(reader_.read_edges(profiles, *attempt.strips),
                               [&](const Candidate& candidate) { return attempt.accept(candidate); }) > 0;
}

bool Recovery::read_bare_metal(Attempt& attempt) {
  return options_.effort != Effort::kFast && options_.polarity == Polarity::kDark &&
         may_be_bare_metal(attempt.stripes) &&
         std::ranges::any_of(reader_.read_edges(inverted(attempt.merged[0]), *attempt.strips),
                             [&](const Candidate& candidate) {
                               return is_checked(candidate.found->match) && attempt.accept(candidate);
                             });
}

bool Recovery::fit_missing_ink(Attempt& attempt) {
  const Stripes& stripes = attempt.stripes;
  const auto fit = fit_ink(attempt.plain, stripes, attempt.plan.ink_of_databar, ink_tables_);
  const bool has_gaps = fit && shows_print_fault(*fit, is_blurred(stripes));
  attempt.reason = diagnose_print(attempt.reason, stripes, attempt.flaws, has_gaps);
  if (!fit) return false;
  Candidate candidate = reader_.weigh_ink(*fit, attempt.merged[0], has_gaps || stripes.faulty_bars > 0);
  if (candidate.found && candidate.verdict.outcome == Outcome::kRead) {
    if (const Verdict whole = judge_scratches(candidate.found->match, *fit, attempt.flaws); !whole.passed())
      candidate.verdict = whole;
  }
  // Of blurred stripes, the other fit's refusal says more.
  return (candidate.found || !is_blurred(stripes)) && attempt.accept(std::move(candidate));
}

bool Recovery::fit_blur(Attempt& attempt) {
  const FitPlan& plan = attempt.plan;
  const Merged& merged = attempt.merged[0];
  const auto take = [&](const Fit& fit) {
    FitPair fits(fit, merged.whole);
    return attempt.accept(reader_.weigh_blur(fits, merged));
  };
  const auto take_or_keep = [&](const Fit& fit) {
    if (!may_lack_ink(fit)) return take(fit);
    return attempt.accept(reader_.weigh_blur(attempt.spoilt.emplace(fit, merged.whole), merged));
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
  return plan.squared && came_near && !reader_.telling() && fit_other(squared(merged), plan.scope);
}

bool Recovery::fit_blurred_ink(Attempt& attempt) {
  if (!attempt.spoilt) return false;
  const InkFit& fit = attempt.spoilt->for_ink();
  Candidate candidate =
      reader_.weigh_ink(fit, attempt.merged[0], shows_print_fault(fit, false), &attempt.spoilt->for_blur());
  return candidate.verdict.outcome == Outcome::kRead && attempt.accept(std::move(candidate));
}

std::optional<Recovery::Ending> Recovery::recover(const Site& site, const Sampler& sampler,
                                                  const Verdict& allowance, StripReader& strips,
                                                  Ledger& ledger) {
  reader_.start(patch_);
  Corners box = site.axes.box(site.stripes, site.rise);
  const auto ends = [&](Stage stage, const Verdict& verdict) {
    if (!verdict.passed())
      ledger.enter({.box = box, .reached = stage, .verdict = verdict, .readings = reader_.readings()});
    return !verdict.passed();
  };
  if (ends(Stage::kAlign, Verdict().unless(rule::kOutOfFrame, !patch_.rectify(site, sampler))))
    return std::nullopt;
  work_ += std::int64_t{patch_.rows()} * patch_.columns();
  if (ends(Stage::kAlign, triage_patch(patch_, site.pitch))) return std::nullopt;

  merger_.start(patch_);
  Attempt attempt{&site,   &sampler, &strips,
                  &ledger, &reader_, {box, Stage::kMerge, {Outcome::kDismissed, &rule::kNoReading}}};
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
  const Verdict shape = triage_merged(patch_, *stripes, attempt.flaws);
  if (shape.rule != &rule::kStacked) reader_.find_excluded(profile, *stripes, sampler);
  if (!reader_.telling() && ends(Stage::kMerge, shape)) return Ending{box};
  attempt.reason = diagnose(patch_, *stripes, attempt.flaws, sampler);
  attempt.plainness = is_plainly_a_symbol(patch_, *stripes, attempt.flaws, site.periodicity, attempt.reason);
  return fit(attempt, allowance);
}

std::optional<Recovery::Ending> Recovery::fit(Attempt& attempt, const Verdict& allowance) {
  const std::optional<Candidate>& telling = reader_.telling();
  const bool is_excluded = telling && telling->reason == Reason::kNotEnabled;
  attempt.plan = plan_fits(
      {&patch_, &attempt.stripes, &attempt.flaws, attempt.reason, attempt.plainness.passed()}, options_);
  if (is_excluded || !attempt.plan.ink) return report(attempt, Stage::kMerge);
  if (!allowance.passed()) {
    attempt.refused = {{}, Stage::kMerge, allowance};
    return report(attempt, Stage::kMerge);
  }
  if (is_blurred(attempt.stripes)) {
    if (fit_blur(attempt) || fit_missing_ink(attempt)) return std::nullopt;
  } else {
    if (fit_missing_ink(attempt)) return std::nullopt;
    const Candidate lacking = attempt.refused;
    if (fit_blur(attempt)) return std::nullopt;
    if (attempt.reason == Reason::kPrintFault && lacking.reached == Stage::kFit) attempt.refused = lacking;
    if (is_refused_for_doubt(lacking.verdict)) attempt.spoilt.reset();
  }
  if (fit_blurred_ink(attempt)) return std::nullopt;
  return report(attempt, Stage::kFit);
}

Recovery::Ending Recovery::report(const Attempt& attempt, Stage reached) {
  const Corners box = patch_.outline(attempt.stripes.extent);
  const std::optional<Candidate>& telling = reader_.telling();
  if (telling && (attempt.reason != Reason::kCutOff || telling->reason == Reason::kNotEnabled)) {
    attempt.enter(*telling);
    return {box, true, true};
  }
  if (!attempt.plainness.passed()) {
    attempt.enter({box, reached, attempt.plainness});
    return {box};
  }
  const Candidate& refused = attempt.refused;
  const float pitch = attempt.stripes.pitch * patch_.shape().step;
  attempt.enter({box, reached, refused.verdict.as(Outcome::kUnread), refused.found,
                 diagnose_refusal(attempt.reason, refused.verdict), pitch});
  // Its parts then deserve a try each.
  if (is_blurred(attempt.stripes) && may_be_several(attempt.stripes)) return {box};
  return {box, true, !attempt.plan.blur && !is_blurred(attempt.stripes)};
}

}  // namespace beltscan
