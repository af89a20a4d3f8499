#include "core/read/recovery.h"

#include <algorithm>

#include "core/read/isolation.h"
#include "core/recover/diagnosis.h"

namespace beltscan {
namespace {

constexpr float kMinLikeness = 0.45F;
constexpr float kSureLikeness = 0.85F;  // to be called a symbol without being read; only noise excuses less
constexpr float kMinHeight = 2.5F;      // pitches

// What a fit must show. A check catches any one wrong character, so where there is one, it is mainly the
// second least sure character that must be sure. The numbers lie about twice past those of the wrong fits
// that simulated frames give when stressed beyond reading.
struct Demand {
  std::array<float, 2> leads;  // of the least sure character, and of the next
  float max_error;             // root mean square, as a share of the contrast
  float max_blur;              // modules
  // The worst character's error against the usual one's. Paint can turn one character into another, but not
  // neatly.
  float max_outlier;
};
constexpr Demand kStrongCheck = {{2, 25}, 0.12F, 1.5F, 8};
constexpr Demand kCheckDigit = {{14, 30}, 0.11F, 1.8F, 2.05F};
constexpr Demand kNoCheck = {{70, 70}, 0.075F, 1.1F, 2.05F};
constexpr float kNegligibleError = 0.013F;
constexpr float kRunnerUpError = 2.1F;  // times the best reading's

// On top of the margin that strips need: merging takes out noise, but not what blur does to every strip
// alike.
constexpr float kExtraMargin = 0.08F;
constexpr float kRoom =
    6;  // modules of frame that a symbol needs beyond its ends, if it could be part of another
// More stripes than these are no symbol of a fixed length, even with an add-on or a neighbour.
constexpr int kRetailElements = 75;
constexpr int kDataBarElements = 47;
// Recovered reads stay below the clean ones.
constexpr float kMaxConfidence = 0.9F;

const Demand& demand_of(Symbology symbology) {
  using enum Symbology;
  if (symbology == kCode39 || symbology == kItf) return kNoCheck;
  return symbology == kCode128 || symbology == kCode93 || symbology == kDataBar ? kStrongCheck : kCheckDigit;
}

Merged squared(Merged merged) {
  for (GreyProfile* profile : {&merged.whole, &merged.halves[0], &merged.halves[1]}) {
    for (float& value : std::span(profile->data(), profile->size())) value *= value / 255;
    profile->pad();
  }
  return merged;
}

bool is_convincing(const Fit& fit, const Demand& demand) {
  const auto& [leads, errors] = fit.certainty;
  if (leads.size() < 2 || leads[0] < demand.leads[0] || leads[1] < demand.leads[1]) return false;
  const float usual_error = std::max(errors[errors.size() / 2], square(kNegligibleError));
  return fit.error <= square(demand.max_error) && errors[0] <= square(demand.max_outlier) * usual_error &&
         fit.optics.blur() <= demand.max_blur && fit.runner_up >= kRunnerUpError;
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

Found Recovery::placed(Match match, Interval extent, bool reversed, float confidence) const {
  const Corners box = patch_.outline(extent);
  const float module = length_of(box) / match.modules;
  return {std::move(match), reversed ? upside_down(box) : box, module, kMaxConfidence * confidence};
}

std::vector<Found> Recovery::read_edges(const Merged& merged, StripReader& strips) const {
  const auto read = [&](const GreyProfile& profile) {
    const auto sightings = strips.read(profile, {{}, {1, 0}, {0, 1}}, 0);
    return std::vector(sightings.begin(), sightings.end());
  };
  const std::vector<Sighting> sightings = read(merged.whole);
  std::vector<Found> found;
  if (sightings.empty()) return found;
  const std::array halves = {read(merged.halves[0]), read(merged.halves[1])};
  for (const Sighting& sighting : sightings) {
    const auto agrees = [&](const std::vector<Sighting>& half) {
      return std::any_of(half.begin(), half.end(),
                         [&](const Sighting& other) { return other.match.says_the_same_as(sighting.match); });
    };
    const Strength strength = strength_of(sighting.match);
    if (sighting.match.margin < needed_margin(sighting.match) + kExtraMargin || !agrees(halves[0]) ||
        !agrees(halves[1]))
      continue;
    const auto [from, to] =
        std::minmax({merged.whole.sample_at(sighting.start.x), merged.whole.sample_at(sighting.stop.x)});
    found.push_back(placed(sighting.match, {from, to}, sighting.match.reversed,
                           confidence_from(2 * (0.3F + sighting.match.margin) * worth_of(strength))));
  }
  return found;
}

std::optional<Found> Recovery::judge(const Fit& fit) {
  const Demand& demand = demand_of(fit.symbology);
  const std::vector<float>& leads = fit.certainty.leads;
  if (!is_convincing(fit, demand)) return std::nullopt;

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
    check_failed_ =
        check_failed_ ||
        (leads[0] > kNoCheck.leads[0] &&
         (matcher_.options()[fit.symbology].check == Check::kRequired || whole(matcher_of_all_) == nullptr));
    return std::nullopt;
  }
  const float sample_module = fit.extent.size() / match->modules;
  // The fit saw three modules of each quiet zone, and the frame's edge as more of the same.
  if (may_be_a_part(*match) && strength_of(*match) == Strength::kWeak &&
      (fit.extent.from < kRoom * sample_module ||
       fit.extent.to > static_cast<float>(patch_.columns()) - kRoom * sample_module))
    return std::nullopt;
  Found found =
      placed(*match, fit.extent, fit.reversed, confidence_from(0.7F * std::sqrt(leads[1] / demand.leads[1])));
  found.is_fitted = true;
  return found;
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

std::optional<Unread> Recovery::recover(const Site& site, const Sampler& sampler, StripReader& strips,
                                        Findings& findings) {
  if (!patch_.rectify(site, sampler)) return std::nullopt;
  work_ += std::int64_t{patch_.rows()} * patch_.columns();
  if (patch_.likeness() < kMinLikeness ||
      height_of(patch_.outline({0, static_cast<float>(patch_.columns())})) < kMinHeight * site.pitch)
    return std::nullopt;

  const auto accept = [&](const Found& found) {
    if (may_be_a_part(found.match) && !stands_alone(found, sampler, strips)) return false;
    findings.add(found);
    if (found.match.piece) findings.assemble_pieces();
    return findings.covers(centre_of(found.corners), 0);
  };
  const bool tries_to_read = effort_ != Effort::kFast;
  const std::array merged = {merge_strips(patch_, Merging::kConsensus),
                             merge_strips(patch_, Merging::kDarkest)};
  for (const Merged& profiles : std::span(merged).first(tries_to_read ? merged.size() : 0)) {
    const std::vector<Found> found = read_edges(profiles, strips);
    if (std::count_if(found.begin(), found.end(), accept) > 0) return std::nullopt;
  }

  check_failed_ = false;
  const auto stripes = describe_stripes(merged[0].whole, site.stripes, edges_);
  if (!stripes || !looks_like_symbol(patch_, *stripes)) return std::nullopt;
  const Reason reason = diagnose(patch_, merged[0].whole, *stripes, sampler);
  const auto take = [&](const Fit& fit) {
    const auto found = judge(fit);
    return found && accept(*found);
  };
  if (tries_to_read && fit_profiles(merged, *stripes, site, reason, take)) return std::nullopt;
  if (patch_.likeness() < kSureLikeness && reason != Reason::kLowContrast) return std::nullopt;
  return Unread{patch_.outline(stripes->extent), check_failed_ ? Reason::kCheckFailed : reason};
}

}  // namespace beltscan
