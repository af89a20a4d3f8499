#include "core/read/recovery.h"

#include <algorithm>

#include "core/judge/diagnosis.h"
#include "core/judge/missing_ink.h"
#include "core/judge/triage.h"
#include "core/read/isolation.h"
#include "core/recover/turns.h"
#include "core/symbology/profiles.h"

namespace beltscan {
namespace {

// More stripes than these are no symbol of a fixed length, even with an add-on or a neighbour.
constexpr int kRetailElements = 75;
constexpr int kDataBarElements = 47;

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

Interval extent_of(const Sighting& sighting, const GreyProfile& profile) {
  const auto [from, to] =
      std::minmax({profile.sample_at(sighting.start.x), profile.sample_at(sighting.stop.x)});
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

Recovery::Recovery(const DecodeOptions& options)
    : effort_(options.effort),
      is_one_polarity_(options.polarity != Polarity::kBoth),
      seeks_databar_(options[Symbology::kDataBar].enabled),
      fitter_(options.effort),
      options_(options),
      any_widths_(options, true),
      any_strips_(options, true) {}

Candidate Recovery::placed(Match match, Interval extent, bool reversed, Stage stage,
                           const Ruling& ruling) const {
  const Corners box = reversed ? upside_down(patch_.outline(extent)) : patch_.outline(extent);
  const float module = length_of(box) / match.modules;
  return {box, stage, ruling.verdict,
          Found{std::move(match), box, module, ruling.confidence, stage == Stage::kFit}};
}

std::vector<Candidate> Recovery::read_edges(const Merged& merged, StripReader& strips) const {
  const auto read = [&](const GreyProfile& profile) {
    const auto sightings = strips.read(profile, {{}, {1, 0}, {0, 1}}, 0);
    return std::vector(sightings.begin(), sightings.end());
  };
  const std::vector<Sighting> sightings = read(merged.whole);
  std::vector<Candidate> found;
  if (sightings.empty()) return found;
  const std::array halves = {read(merged.halves[0]), read(merged.halves[1])};
  for (const Sighting& sighting : sightings) {
    const auto agrees = [&](const std::vector<Sighting>& half) {
      return std::any_of(half.begin(), half.end(),
                         [&](const Sighting& other) { return other.match.says_the_same_as(sighting.match); });
    };
    found.push_back(placed(sighting.match, extent_of(sighting, merged.whole), sighting.match.reversed,
                           Stage::kMerge,
                           accept_merged(sighting.match, agrees(halves[0]) && agrees(halves[1]))));
    found.back().found->has_print_fault = sighting.faulty_bars.any();
  }
  return found;
}

std::optional<Candidate> Recovery::find_excluded(const GreyProfile& profile, const Stripes& stripes,
                                                 const Sampler& sampler) {
  GreyProfile seen = profile;
  for (const bool inverted : {false, true}) {
    if (inverted && !is_one_polarity_) break;
    if (inverted) {
      for (float& value : std::span(seen.data(), seen.size())) value = 255 - value;
      seen.pad();
    }
    const auto sightings = any_strips_.read(seen, {{}, {1, 0}, {0, 1}}, 0);
    for (const Sighting& sighting : std::vector(sightings.begin(), sightings.end())) {
      const Match& match = sighting.match;
      const Interval extent = extent_of(sighting, seen);
      const bool is_excluded = inverted || !match.check_holds || !is_wanted(match, options_);
      if (!is_excluded || !is_telling(match, extent.overlap(stripes.extent) / stripes.extent.size()))
        continue;
      const Candidate candidate = placed(match, extent, match.reversed, Stage::kMerge, {{Outcome::kRead}});
      const Verdict alone =
          if_alone(candidate.verdict, *candidate.found, inverted ? sampler.inverted() : sampler, any_strips_);
      if (alone.outcome == Outcome::kRead) return as_excluded(candidate, match);
    }
  }
  return std::nullopt;
}

std::optional<Match> Recovery::match_whole(std::span<const float> widths) {
  constexpr int kUnmatchedRuns = 6;  // DataBar's guards are no part of its match
  const auto matches = any_widths_.match({widths});
  if (matches.empty() || matches[0].piece ||
      matches[0].last - matches[0].first + kUnmatchedRuns < count_of(widths))
    return std::nullopt;
  return matches[0];
}

Candidate Recovery::conclude(const std::optional<Match>& match, Interval extent, bool reversed, Ruling ruling,
                             bool is_sure) {
  if (!match) return {patch_.outline(extent), Stage::kFit, {Outcome::kDismissed, &rule::kCheck}};
  if (!match->check_holds || !is_wanted(*match, options_)) {
    Candidate excluded = as_excluded(placed(*match, extent, reversed, Stage::kFit, ruling), *match);
    if (is_sure || (match->check_holds && !may_be_a_part(*match))) telling_ = excluded;
    return {excluded.box, Stage::kFit, excluded.verdict.as(Outcome::kDismissed)};
  }
  const float room = std::min(extent.from, static_cast<float>(patch_.columns()) - extent.to);
  if (const Verdict verdict = judge_room(*match, room * match->modules / extent.size());
      !verdict.passed() && !has_one_length(match->symbology, options_))
    ruling.verdict = verdict;
  return placed(*match, extent, reversed, Stage::kFit, ruling);
}

Candidate Recovery::with_addon(Candidate candidate, const Merged& merged, const Parse& parse, bool reversed) {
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

Candidate Recovery::weigh(const Fit& fit) {
  const Ruling ruling = accept_fit(fit);
  if (!ruling.is_read()) return {patch_.outline(fit.extent), Stage::kFit, ruling.verdict};
  // Only now does the check have its one say.
  return conclude(match_whole(widths_of(fit.parse)), fit.extent, fit.reversed, ruling, is_beyond_doubt(fit));
}

Candidate Recovery::weigh(const InkFit& fit, bool has_faint_bars) {
  const InkRuling ruling = accept_ink(fit, options_.repair);
  if (!ruling.is_read()) return {patch_.outline(fit.extent), Stage::kFit, ruling.verdict};
  std::optional<Match> match = match_whole(widths_of(fit.parse));
  int passing = match && match->check_holds ? 1 : 0;
  Parse other = fit.parse;
  for (const int glyph : ruling.others) {
    other.glyphs[ruling.doubtful].index = glyph;
    auto reading = match_whole(widths_of(other));
    if (!reading || !reading->check_holds) continue;
    match = std::move(reading);
    ++passing;
  }
  Candidate candidate = conclude(passing > 1 ? std::nullopt : match, fit.extent, fit.reversed, ruling, false);
  if (candidate.found) {
    candidate.found->is_fitted = false;
    candidate.found->is_repaired = !ruling.others.empty();
    candidate.found->has_print_fault = has_faint_bars || shows_print_fault(fit);
  }
  return candidate;
}

bool Recovery::fit_profiles(const std::array<Merged, 2>& merged, const Stripes& stripes, const Site& site,
                            Reason trouble, bool is_plain, const std::function<bool(const Fit&)>& take) {
  using enum Fitter::Depth;
  const auto fit_other = [&](const Merged& profiles, Fitter::Depth depth) {
    const auto described = describe_stripes(without_rims(profiles.whole), site.stripes, edges_);
    return described && fitter_.fit(profiles, *described, depth, take);
  };
  const bool is_soft = is_blurred(stripes) || effort_ == Effort::kMax;
  const bool may_be_retail = stripes.elements <= kRetailElements && (is_plain || effort_ == Effort::kMax);
  const auto deep = seeks_databar_ && (is_soft || stripes.elements >= kDataBarElements - 4) &&
                            stripes.elements <= kDataBarElements
                        ? kFixedAndDataBar
                        : kFixed;
  if (fitter_.fit(merged[0], stripes, may_be_retail ? deep : kBroad, take)) return true;
  if ((trouble == Reason::kGlare || effort_ == Effort::kMax) && fit_other(merged[1], kBroad)) return true;
  // Phones store the root of the light, so that blur seems to eat the bars. Cameras on belts do not.
  return (may_be_retail || (is_plain && is_soft)) && !telling_ &&
         fit_other(squared(merged[0]), may_be_retail ? deep : kBroad);
}

std::optional<Recovery::Ending> Recovery::recover(const Site& site, const Sampler& sampler,
                                                  const Verdict& allowance, StripReader& strips,
                                                  Ledger& ledger) {
  Corners box = site.axes.box(site.stripes, site.rise);
  const auto ends = [&](Stage stage, const Verdict& verdict) {
    if (!verdict.passed()) ledger.enter({box, stage, verdict});
    return !verdict.passed();
  };
  if (ends(Stage::kAlign, Verdict().unless(rule::kOutOfFrame, !patch_.rectify(site, sampler))))
    return std::nullopt;
  work_ += std::int64_t{patch_.rows()} * patch_.columns();
  if (ends(Stage::kAlign, triage_patch(patch_, site.pitch))) return std::nullopt;

  Candidate refused{box, Stage::kMerge, {Outcome::kDismissed, &rule::kNoReading}};
  const auto accept = [&](Candidate candidate) {
    if (candidate.found) candidate.verdict = if_alone(candidate.verdict, *candidate.found, sampler, strips);
    if (candidate.verdict.outcome != Outcome::kRead) {
      refused = std::move(candidate);
      return false;
    }
    ledger.enter(candidate);
    if (candidate.found->match.piece) ledger.assemble_pieces();
    return ledger.covers(centre_of(candidate.box), 0);
  };
  const bool tries_to_read = effort_ != Effort::kFast;
  const std::array merged = {merge_strips(patch_, Merging::kConsensus),
                             merge_strips(patch_, Merging::kDarkest)};
  for (const Merged& profiles : std::span(merged).first(tries_to_read ? merged.size() : 0)) {
    const std::vector<Candidate> found = read_edges(profiles, strips);
    if (std::count_if(found.begin(), found.end(), accept) > 0) return std::nullopt;
  }

  const GreyProfile plain = without_rims(merged[0].whole);
  const auto stripes = describe_stripes(plain, site.stripes, edges_);
  if (ends(Stage::kMerge, Verdict().unless(rule::kFewStripes, !stripes))) return std::nullopt;
  box = patch_.outline(stripes->extent);
  if (tries_to_read && options_.polarity == Polarity::kDark && may_be_bare_metal(*stripes)) {
    for (const Candidate& candidate : read_edges(inverted(merged[0]), strips)) {
      if (is_checked(candidate.found->match) && accept(candidate)) return std::nullopt;
    }
  }
  const Flaws flaws = measure_flaws(patch_, merged[0].whole, *stripes);
  const Verdict shape = triage_merged(patch_, *stripes, flaws);
  telling_ = shape.rule == &rule::kStacked ? std::nullopt : find_excluded(merged[0].whole, *stripes, sampler);
  if (!telling_ && ends(Stage::kMerge, shape)) return Ending{box};

  Reason reason = diagnose(patch_, *stripes, flaws, sampler);
  const Verdict plainness = is_plainly_a_symbol(patch_, *stripes, flaws, site.periodicity, reason);
  const bool is_excluded = telling_ && telling_->reason == Reason::kNotEnabled;
  const bool needs_fit = tries_to_read && !is_excluded && is_worth_fitting(patch_, *stripes, plainness);
  if (!needs_fit)
    return report({box, Stage::kMerge, refused.verdict, refused.found, reason}, plainness, ledger);
  if (!allowance.passed()) return report({box, Stage::kMerge, allowance, {}, reason}, plainness, ledger);
  const auto fits_ink = [&] {
    const auto ink = fit_ink(plain, *stripes, seeks_databar_ && stripes->elements <= kRetailElements);
    reason = diagnose_print(reason, *stripes, flaws, ink && shows_print_fault(*ink));
    if (!ink) return false;
    // Of blurred stripes, the other fit's refusal says more.
    Candidate candidate =
        with_addon(weigh(*ink, stripes->faulty_bars > 0), merged[0], ink->parse, ink->reversed);
    return (candidate.found || !is_blurred(*stripes)) && accept(std::move(candidate));
  };
  const auto fits_blur = [&] {
    return fit_profiles(merged, *stripes, site, reason, plainness.passed(), [&](const Fit& fit) {
      return accept(with_addon(weigh(fit), merged[0], fit.parse, fit.reversed));
    });
  };
  if (is_blurred(*stripes) ? fits_blur() || fits_ink() : fits_ink() || fits_blur()) return std::nullopt;
  return report({box, Stage::kFit, refused.verdict, refused.found, reason}, plainness, ledger);
}

Recovery::Ending Recovery::report(Candidate unread, const Verdict& plainness, Ledger& ledger) {
  const Corners box = unread.box;
  if (telling_ && (unread.reason != Reason::kCutOff || telling_->reason == Reason::kNotEnabled)) {
    ledger.enter(std::move(*telling_));
    return {box, true};
  }
  if (!plainness.passed()) {
    ledger.enter({box, unread.reached, plainness});
    return {box};
  }
  unread.reason = diagnose_refusal(unread.reason, unread.verdict);
  unread.verdict = unread.verdict.as(Outcome::kUnread);
  ledger.enter(std::move(unread));
  return {box, true};
}

}  // namespace beltscan
