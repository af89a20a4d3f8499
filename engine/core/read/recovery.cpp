#include "core/read/recovery.h"

#include <algorithm>

#include "core/judge/diagnosis.h"
#include "core/judge/triage.h"
#include "core/read/isolation.h"

namespace beltscan {
namespace {

// More stripes than these are no symbol of a fixed length, even with an add-on or a neighbour.
constexpr int kRetailElements = 75;
constexpr int kDataBarElements = 47;

Merged squared(Merged merged) {
  for (GreyProfile* profile : {&merged.whole, &merged.halves[0], &merged.halves[1]}) {
    for (float& value : std::span(profile->data(), profile->size())) value *= value / 255;
    profile->pad();
  }
  return merged;
}

DecodeOptions everything() {
  DecodeOptions options;
  for (SymbologyOptions& symbology : options.by_symbology) symbology = {true, Check::kUsual, {{0, 1000}}};
  return options;
}

}  // namespace

Recovery::Recovery(const DecodeOptions& options)
    : effort_(options.effort),
      seeks_databar_(options[Symbology::kDataBar].enabled),
      fitter_(options.effort),
      matcher_(options),
      matcher_of_all_(everything()) {}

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
    const auto [from, to] =
        std::minmax({merged.whole.sample_at(sighting.start.x), merged.whole.sample_at(sighting.stop.x)});
    found.push_back(placed(sighting.match, {from, to}, sighting.match.reversed, Stage::kMerge,
                           accept_merged(sighting.match, agrees(halves[0]) && agrees(halves[1]))));
  }
  return found;
}

Candidate Recovery::weigh(const Fit& fit) {
  Ruling ruling = accept_fit(fit);
  if (!ruling.is_read()) return {patch_.outline(fit.extent), Stage::kFit, ruling.verdict};

  // Only now does the check have its one say.
  const auto whole = [&](RowMatcher& matcher) -> const Match* {
    const auto matches = matcher.match({fit.widths});
    // DataBar's guards are no part of its match.
    constexpr int kUnmatchedRuns = 6;
    const bool is_all = !matches.empty() && !matches[0].piece &&
                        matches[0].last - matches[0].first + kUnmatchedRuns >= count_of(fit.widths);
    return is_all ? matches.data() : nullptr;
  };
  const Match* match = whole(matcher_);
  if (match == nullptr) {
    check_failed_ = check_failed_ ||
                    (is_beyond_doubt(fit) && (matcher_.options()[fit.symbology].check == Check::kRequired ||
                                              whole(matcher_of_all_) == nullptr));
    return {patch_.outline(fit.extent), Stage::kFit, {Outcome::kDismissed, &rule::kCheck}};
  }
  const float room = std::min(fit.extent.from, static_cast<float>(patch_.columns()) - fit.extent.to);
  if (const Verdict verdict = judge_room(*match, room * match->modules / fit.extent.size());
      !verdict.passed())
    ruling.verdict = verdict;
  return placed(*match, fit.extent, fit.reversed, Stage::kFit, ruling);
}

bool Recovery::fit_profiles(const std::array<Merged, 2>& merged, const Stripes& stripes, const Site& site,
                            Reason trouble, const std::function<bool(const Fit&)>& take) {
  using enum Fitter::Depth;
  const auto fit_other = [&](const Merged& profiles, Fitter::Depth depth) {
    const auto described = describe_stripes(profiles.whole, site.stripes, edges_);
    return described && fitter_.fit(profiles, *described, depth, take);
  };
  const bool is_soft = is_blurred(stripes) || effort_ == Effort::kMax;
  const bool may_be_retail = stripes.elements <= kRetailElements;
  const auto deep =
      seeks_databar_ && is_soft && stripes.elements <= kDataBarElements ? kFixedAndDataBar : kFixed;
  if (fitter_.fit(merged[0], stripes, may_be_retail ? deep : kBroad, take)) return true;
  if ((trouble == Reason::kGlare || effort_ == Effort::kMax) && fit_other(merged[1], kBroad)) return true;
  // Phones store the root of the light, so that blur seems to eat the bars. Cameras on belts do not.
  return may_be_retail && !check_failed_ && fit_other(squared(merged[0]), deep);
}

void Recovery::recover(const Site& site, const Sampler& sampler, StripReader& strips, Ledger& ledger) {
  Corners box = site.axes.box(site.stripes, site.rise);
  const auto ends = [&](Stage stage, const Verdict& verdict) {
    if (!verdict.passed()) ledger.enter({box, stage, verdict});
    return !verdict.passed();
  };
  if (ends(Stage::kAlign, Verdict().unless(rule::kOutOfFrame, !patch_.rectify(site, sampler)))) return;
  work_ += std::int64_t{patch_.rows()} * patch_.columns();
  if (ends(Stage::kAlign, triage_patch(patch_, site.pitch))) return;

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
    if (std::count_if(found.begin(), found.end(), accept) > 0) return;
  }

  check_failed_ = false;
  const auto stripes = describe_stripes(merged[0].whole, site.stripes, edges_);
  if (ends(Stage::kMerge,
           stripes ? triage_merged(patch_, *stripes) : Verdict().unless(rule::kFewStripes, true)))
    return;
  box = patch_.outline(stripes->extent);
  const Reason reason = diagnose(patch_, merged[0].whole, *stripes, sampler);
  if (tries_to_read &&
      fit_profiles(merged, *stripes, site, reason, [&](const Fit& fit) { return accept(weigh(fit)); }))
    return;
  const Stage reached = tries_to_read ? Stage::kFit : Stage::kMerge;
  if (ends(reached, is_plainly_a_symbol(patch_, reason))) return;
  ledger.enter({box, reached, refused.verdict.as(Outcome::kUnread), refused.found,
                check_failed_ ? Reason::kCheckFailed : reason});
}

}  // namespace beltscan
