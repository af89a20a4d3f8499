#include "core/read/patch_reader.h"

#include "core/judge/missing_ink.h"
#include "core/read/check_choice.h"
#include "core/read/evidence.h"
#include "core/read/isolation.h"
#include "core/recover/flaws.h"
#include "core/symbology/profiles.h"

namespace beltscan {
namespace {

Interval extent_of(const StripMatch& hit, const GreyProfile& profile) {
  const auto [from, to] = std::minmax({profile.sample_at(hit.start.x), profile.sample_at(hit.stop.x)});
  return {from, to};
}

// One that is unread for its check, or else for the options.
Candidate as_excluded(const Candidate& reading, const Match& match) {
  return {reading.box,
          reading.reached,
          {Outcome::kUnread, match.check_holds ? &rule::kNotEnabled : &rule::kCheck},
          reading.found,
          match.check_holds ? Reason::kNotEnabled : Reason::kCheckFailed};
}

}  // namespace

PatchReader::PatchReader(const DecodeOptions& options)
    : options_(options), any_widths_(options, true), any_strips_(options, true) {}

Candidate PatchReader::placed(Match match, Interval extent, bool reversed, Stage stage,
                              const Ruling& ruling) const {
  const Corners box = reversed ? upside_down(patch_->outline(extent)) : patch_->outline(extent);
  const float module = length_of(box) / match.modules;
  const Verdict shape = ruling.is_read() && is_open_to_straying(match)
                            ? judge_patch_outline(box, blankest_strip(*patch_, extent))
                            : Verdict();
  return {box, stage, shape.passed() ? ruling.verdict : shape,
          Found{.match = std::move(match),
                .corners = box,
                .module = module,
                .confidence = ruling.confidence,
                .is_fitted = stage == Stage::kFit,
                .has_flawed_guard = ruling.has_flawed_guard}};
}

std::vector<Candidate> PatchReader::read_edges(const Merged& merged, StripReader& strips) {
  const auto read = [&](const GreyProfile& profile) {
    const auto hits = strips.read(profile, {{}, {1, 0}, {0, 1}}, 0);
    return std::vector(hits.begin(), hits.end());
  };
  const std::vector<StripMatch> hits = read(merged.whole);
  std::vector<Candidate> found;
  if (hits.empty()) return found;
  const std::array halves = {read(merged.halves[0]), read(merged.halves[1])};
  for (const StripMatch& hit : hits) {
    const auto agrees = [&](const std::vector<StripMatch>& half) {
      return std::any_of(half.begin(), half.end(),
                         [&](const StripMatch& other) { return other.match.says_the_same_as(hit.match); });
    };
    found.push_back(
        placed(hit.match, extent_of(hit, merged.whole), hit.match.reversed, Stage::kMerge,
               accept_merged(hit.match, agrees(halves[0]) && agrees(halves[1]), hit.faulty_bars.any())));
    found.back().found->has_print_fault = hit.faulty_bars.any();
    Evidence evidence = evidence_of(hit.match.clarity);
    evidence.push_back({Measure::kHalves, static_cast<float>(std::ranges::count_if(halves, agrees))});
    evidence.push_back({Measure::kFaultyBars, static_cast<float>(hit.faulty_bars.count())});
    readings_.push_back({*found.back().found, Method::kMerged, std::move(evidence)});
  }
  return found;
}

void PatchReader::find_excluded(const GreyProfile& profile, const Stripes& stripes, const Sampler& sampler) {
  GreyProfile seen = profile;
  for (const bool inverted : {false, true}) {
    if (inverted && options_.polarity == Polarity::kBoth) break;
    if (inverted) {
      for (float& value : std::span(seen.data(), seen.size())) value = 255 - value;
      seen.pad();
    }
    const auto hits = any_strips_.read(seen, {{}, {1, 0}, {0, 1}}, 0);
    for (const StripMatch& hit : std::vector(hits.begin(), hits.end())) {
      const Match& match = hit.match;
      const Interval extent = extent_of(hit, seen);
      const bool is_excluded = inverted || !match.check_holds || !is_wanted(match, options_);
      // The stripes take the dark quiet zones of light bars for bars.
      const float share =
          inverted && is_checked(match) ? 1 : extent.overlap(stripes.extent) / stripes.extent.size();
      if (!is_excluded || !is_telling(match, share)) continue;
      const Candidate candidate = placed(match, extent, match.reversed, Stage::kMerge, {{Outcome::kRead}});
      const Verdict alone =
          if_alone(candidate.verdict, *candidate.found, inverted ? sampler.inverted() : sampler, any_strips_);
      if (alone.outcome != Outcome::kRead) continue;
      telling_ = as_excluded(candidate, match);
      return;
    }
  }
}

std::optional<Match> PatchReader::match_whole(std::span<const float> widths) {
  constexpr int kUnmatchedRuns = 6;  // DataBar's guards are no part of its match
  const auto matches = any_widths_.match({widths});
  if (matches.empty() || matches[0].piece ||
      matches[0].last - matches[0].first + kUnmatchedRuns < count_of(widths))
    return std::nullopt;
  return matches[0];
}

void PatchReader::note_fit(const Parse& parse, Interval extent, bool reversed, Method method,
                           Evidence evidence) {
  Match no_symbol = {.symbology = parse.lattice->symbology,
                     .data = {},
                     .aim_id = {},
                     .modules = modules_of(parse),
                     .check_holds = false};
  const Candidate place =
      placed(match_whole(widths_of(parse)).value_or(no_symbol), extent, reversed, Stage::kFit, {});
  readings_.push_back({*place.found, method, std::move(evidence), characters_of(parse)});
}

Candidate PatchReader::conclude(const std::optional<Match>& match, Interval extent, bool reversed,
                                Ruling ruling, bool is_sure) {
  if (!match) return {patch_->outline(extent), Stage::kFit, {Outcome::kDismissed, &rule::kCheck}};
  if (!match->check_holds || !is_wanted(*match, options_)) {
    Candidate excluded = as_excluded(placed(*match, extent, reversed, Stage::kFit, ruling), *match);
    if (is_sure || (match->check_holds && !may_be_a_part(*match))) telling_ = excluded;
    return {excluded.box, Stage::kFit, excluded.verdict.as(Outcome::kDismissed)};
  }
  const float room = std::min(extent.from, static_cast<float>(patch_->columns()) - extent.to);
  if (const Verdict verdict = judge_room(*match, room * match->modules / extent.size());
      !verdict.passed() && !has_one_length(match->symbology, options_))
    ruling.verdict = verdict;
  return placed(*match, extent, reversed, Stage::kFit, ruling);
}

Candidate PatchReader::with_addon(Candidate candidate, const Merged& merged, const Parse& parse,
                                  bool reversed) {
  if (candidate.verdict.outcome != Outcome::kRead || !traits_of(parse.lattice->symbology).takes_addon())
    return candidate;
  const auto addon = fit_addon(merged, parse, reversed);
  if (!addon || !is_sure(*addon)) return candidate;
  std::vector<float> widths = widths_of(parse);
  widths.pop_back();
  widths.insert(widths.end(), addon->widths.begin(), addon->widths.end());
  const auto matches = any_widths_.match({widths});
  if (!matches.empty()) candidate.found->match.addon = matches[0].addon;
  return candidate;
}

Candidate PatchReader::weigh_blur(FitPair& fits, const Merged& merged) {
  const Fit& fit = fits.for_blur();
  note_fit(fit.parse, fit.extent, fit.reversed, Method::kBlurFit, evidence_of(fit));
  const Ruling ruling = accept_fit(fit);
  if (!ruling.is_read()) {
    if (is_second_opinion(fit)) second_opinion_ = match_whole(widths_of(fit.parse));
    return {patch_->outline(fit.extent), Stage::kFit, ruling.verdict};
  }
  if (may_have_two_faults(fit)) {
    const Verdict faults = judge_faults(fits.for_ink());
    if (!faults.passed()) return {patch_->outline(fit.extent), Stage::kFit, faults};
  }
  // Only now does the check have its one say.
  return with_addon(
      conclude(match_whole(widths_of(fit.parse)), fit.extent, fit.reversed, ruling, is_beyond_doubt(fit)),
      merged, fit.parse, fit.reversed);
}

Candidate PatchReader::weigh_ink(const InkFit& fit, const Merged& merged, bool has_print_fault,
                                 const Fit* source) {
  note_fit(fit.parse, fit.extent, fit.reversed, source != nullptr ? Method::kBlurredInkFit : Method::kInkFit,
           evidence_of(fit, std::nullopt));
  // Clear characters whose check fails are the label's own fault.
  const InkRuling ruling = accept_ink(fit, options_.repair && !telling_);
  if (!ruling.is_read()) return {patch_->outline(fit.extent), Stage::kFit, ruling.verdict};
  const auto [match, choice] =
      choose_by_check(fit.parse, ruling, [&](const Parse& parse) { return match_whole(widths_of(parse)); });
  if (!choice.passed()) return {patch_->outline(fit.extent), Stage::kFit, choice};
  if (match && second_opinion_) {
    const Verdict agreement = judge_opinions(*match, *second_opinion_);
    if (!agreement.passed()) return {patch_->outline(fit.extent), Stage::kFit, agreement};
  }
  Candidate candidate = conclude(match, fit.extent, fit.reversed, ruling, false);
  if (candidate.found) {
    candidate.found->is_fitted = source != nullptr;
    // Its ends are no surer than those of its source.
    candidate.found->has_flawed_guard =
        ruling.has_flawed_guard || (source != nullptr && has_flawed_guard(*source));
    candidate.found->lacks_ink = true;
    candidate.found->is_repaired = !ruling.others.empty();
    candidate.found->has_print_fault = has_print_fault || candidate.found->is_repaired;
  }
  return with_addon(std::move(candidate), merged, fit.parse, fit.reversed);
}

}  // namespace beltscan
