#include "core/judge/accept.h"

#include <limits>

namespace beltscan {
namespace {

// A check catches any one wrong character, so where there is one, it is mainly the second least sure
// character that must be sure. The numbers lie about twice past those of the wrong fits that simulated frames
// give when stressed beyond reading.
struct FitDemand {
  std::array<float, 2> leads;  // of the least sure character, and of the next
  float max_error;             // root mean square, as a share of the contrast
  float max_blur;              // modules
  // The worst character's error against the usual one's. Paint can turn one character into another, but not
  // neatly.
  float max_outlier;
  // Past this lead, an outlier may grow with it: a flaw that brings no rival near has changed nothing. Where
  // one flaw of a module can make a character that passes the check, no lead is enough.
  float clear_lead = std::numeric_limits<float>::max();
};
constexpr FitDemand kFitUnchecked = {{70, 70}, 0.075F, 1.1F, 2.05F, 180};
constexpr FitDemand kFitSelfChecking = {{70, 70}, 0.075F, 1.1F, 2.05F, 110};
constexpr FitDemand kFitCheckDigit = {{14, 30}, 0.11F, 1.8F, 2.05F, 55};
constexpr FitDemand kFitShortCheck = {{45, 50}, 0.075F, 1.5F, 2.05F};
constexpr FitDemand kFitLongCheck = {{14, 25}, 0.12F, 1.5F, 2.05F};
constexpr FitDemand kFitStrong = {{2, 25}, 0.12F, 1.4F, 5, 10};

struct Demand {
  int votes;
  float margin;  // below it, blur or damage may mislead all strips alike
  float worth;   // of one strip's reading
  FitDemand fit;
};
// By Strength.
constexpr std::array<Demand, 6> kDemands = {{{3, 0.4F, 0.55F, kFitUnchecked},
                                             {3, 0.48F, 0.55F, kFitShortCheck},
                                             {2, 0.4F, 0.9F, kFitSelfChecking},
                                             {2, 0.27F, 0.9F, kFitCheckDigit},
                                             {2, 0.16F, 1.5F, kFitLongCheck},
                                             {2, 0.1F, 1.5F, kFitStrong}}};
constexpr float kPieceWorth = 0.9F;  // its check is yet to come

constexpr float kSuspectMargin = 0.55F;  // where the print, and not the camera, may have moved an edge
constexpr float kNeverClear = 1.01F;
constexpr int kVotesPerDissent = 4;
constexpr int kCheckedVotes = 3;  // will do for a check digit, however many strips read nothing
// Modules. Lower stripes are lettering, unless a strong check says otherwise.
constexpr float kMinHeight = 2.2F;
constexpr float kMaxWedge = 2.5F;
constexpr float kBlankStrip = 0.25F;
constexpr float kMaxPatchWedge = 2;  // two symbols are twice as high as one, and more
// On top of the margin that strips need: merging takes out noise, but not what blur does to every strip
// alike.
constexpr float kExtraMargin = 0.08F;
constexpr float kMinHeightMargin = 0.3F;
constexpr float kFlawed = 4;            // times the usual error
constexpr float kUntouched = 4;         // times the lead that is asked for
constexpr float kRunnerUpError = 2.1F;  // times the best reading's
constexpr float kRoom = 6;              // modules: a fit sees three, and the frame's edge as more of the same
constexpr float kRecoveredConfidence = 0.9F;  // recovered reads stay below the clean ones
// Lettering is lower than the symbol, and a frame around the label is higher and short.
constexpr Interval kSequelHeight = {0.4F, 1.5F};
constexpr float kRibHeight = 2.5F;      // and what is higher still is the belt
constexpr float kLongSequel = 7;        // modules
constexpr float kClearlyLonger = 1.2F;  // so that the other may be a part of it

const Demand& demand_of(Symbology symbology) {
  return kDemands.at(static_cast<std::size_t>(traits_of(symbology).strength));
}

float worth_of(const Match& match) {
  return match.piece ? kPieceWorth : demand_of(match.symbology).worth;
}

bool is_checked(Symbology symbology) {
  return traits_of(symbology).strength >= Strength::kCheckDigit;
}

// What the margin of a reading must be.
float margin_for(const Match& match, bool has_faulty_bars) {
  const Traits& traits = traits_of(match.symbology);
  // With no check, thinned bars may make a clear character of their own. Only a fit for missing ink sees
  // that.
  if (has_faulty_bars && !is_checked(match.symbology)) return kNeverClear;
  const bool is_suspect = has_faulty_bars || (match.has_odd_character && !traits.catches_any_one);
  return std::max(demand_of(match.symbology).margin, is_suspect ? kSuspectMargin : 0);
}

bool is_strong(const Match& match) {
  return !match.piece && traits_of(match.symbology).strength >= Strength::kLongCheck;
}

// `evidence` is about 1 for each clean strip of a fairly checked symbol.
Ruling ruling(const Verdict& tests, const Verdict& read, float evidence, float most = 1) {
  if (!tests.passed()) return {tests};
  return {read.as(Outcome::kRead), most * (square(evidence) / (square(evidence) + 0.4F))};
}

}  // namespace

bool is_checked(const Match& match) {
  return !match.piece && is_checked(match.symbology);
}

Verdict judge_outline(const Found& found, bool fills_frame) {
  const Corners& box = found.corners;
  return Verdict()
      .at_least(rule::kLowReading, height_of(box) / found.module,
                fills_frame || is_strong(found.match) ? 0 : kMinHeight)
      .at_most(rule::kWedge, may_be_a_part(found.match) ? wedge_of(box) : 1, kMaxWedge);
}

bool is_open_to_straying(const Match& match) {
  return !is_strong(match) && !match.piece;
}

Verdict judge_patch_outline(const Corners& box, float blankest) {
  return Verdict()
      .at_most(rule::kTwoSymbols, wedge_of(box), kMaxPatchWedge)
      .at_least(rule::kParted, blankest, kBlankStrip);
}

Ruling accept_votes(const Match& match, const Votes& votes) {
  const Demand& demand = demand_of(match.symbology);
  const auto agreeing = static_cast<float>(votes.agreeing);
  // Where most strips read nothing, the few that do may have passed through the damage.
  const bool needs_half = is_open_to_straying(match);
  const int half = (votes.strips + 1) / 2;
  const bool is_vouched_for = is_checked(match) && votes.dissenting == 0;
  const auto needed =
      static_cast<float>(std::max(demand.votes, !needs_half      ? 0
                                                : is_vouched_for ? std::min(half, kCheckedVotes)
                                                                 : half));
  const Verdict tests =
      Verdict()
          .at_least(rule::kFewVotes, agreeing, needed)
          .at_most(rule::kDissent, static_cast<float>(votes.dissenting), agreeing / kVotesPerDissent)
          .at_least(rule::kUnclear, votes.margins / agreeing, margin_for(match, votes.has_faulty_bars));
  const float share = agreeing / static_cast<float>(votes.agreeing + kVotesPerDissent * votes.dissenting);
  return ruling(tests, {{}, &rule::kStripsAgree, agreeing, needed},
                (0.3F * agreeing + votes.margins) * share * worth_of(match));
}

bool needs_all_strips(const Match& match, const Votes& votes) {
  // Two strips may pass through one flaw, and this check lets some single wrong characters by.
  const bool may_share_a_flaw = !match.piece && traits_of(match.symbology).strength == Strength::kLongCheck &&
                                votes.margins < kSuspectMargin * static_cast<float>(votes.agreeing);
  return votes.dissenting > 0 || may_share_a_flaw ||
         (votes.hints_at_faults && !match.piece && !is_checked(match));
}

Ruling accept_merged(const Match& match, bool halves_agree, bool has_faulty_bars) {
  const float needed = margin_for(match, has_faulty_bars) + kExtraMargin;
  return ruling(
      Verdict().at_least(rule::kUnclear, match.margin, needed).unless(rule::kHalvesDiffer, !halves_agree),
      {{}, &rule::kMergedEdges, match.margin, needed}, 2 * (0.3F + match.margin) * worth_of(match),
      kRecoveredConfidence);
}

bool is_clear_stack(const Match& whole) {
  return whole.margin >= margin_for(whole, false);
}

Ruling accept_heights(const BarHeights& bars, const std::optional<Match>& match) {
  const Verdict tests = Verdict()
                            .unless(rule::kMayBePart, !bars.has_quiet_zones)
                            .at_least(rule::kUnclear, bars.margin, kMinHeightMargin)
                            .unless(rule::kNoReading, !match)
                            .unless(rule::kCheck, match && !match->check_holds);
  return ruling(tests, {{}, &rule::kBarHeights, bars.margin, kMinHeightMargin}, 2 * (0.3F + bars.margin));
}

bool is_telling(const Match& match, float share) {
  constexpr float kMostOfIt = 0.8F;
  constexpr float kBeyondDoubt = 0.5F;  // a margin at which a failed check is the label's fault
  return !match.piece && share >= kMostOfIt &&
         match.margin >= (match.check_holds ? demand_of(match.symbology).margin : kBeyondDoubt);
}

Ruling accept_fit(const Fit& fit) {
  const Symbology symbology = fit.parse.lattice->symbology;
  const bool has_short_check = is_checked(symbology) && modules_of(fit.parse) < kShortSymbol;
  const FitDemand& demand = has_short_check ? kFitShortCheck : demand_of(symbology).fit;
  const auto& [leads, errors, end_error] = fit.certainty;
  if (leads.size() < 2) return {Verdict().unless(rule::kNoReading, true)};
  // One flaw touches two characters at most.
  const bool has_one_flaw = leads.size() > 2 && leads[2] >= kUntouched * demand.leads[1];
  const float max_outlier =
      demand.max_outlier * std::max(has_one_flaw ? leads[0] / demand.clear_lead : 0, 1.F);
  // No rival comes near a start or a stop, even one that was made of what a tear left.
  const float max_at_ends =
      traits_of(symbology).strength == Strength::kUnchecked ? demand.max_outlier : max_outlier;
  const Verdict tests = Verdict()
                            .at_most(rule::kPoorFit, std::sqrt(fit.parse.cost), demand.max_error)
                            .at_most(rule::kTooBlurred, fit.parse.optics.blur(), demand.max_blur)
                            .at_most(rule::kOddCharacter, fit.certainty.oddness(errors[0]), max_outlier)
                            .at_most(rule::kOddCharacter, fit.certainty.oddness(end_error), max_at_ends)
                            .at_least(rule::kCloseRival, leads[0], demand.leads[0])
                            .at_least(rule::kCloseRival, std::min(leads[1], fit.pair_lead), demand.leads[1])
                            .at_least(rule::kRunnerUp, fit.runner_up, kRunnerUpError);
  Ruling result = ruling(tests, {{}, &rule::kFitLeads, leads[1], demand.leads[1]},
                         0.7F * std::sqrt(std::max(leads[1], 0.F) / demand.leads[1]), kRecoveredConfidence);
  result.has_flawed_guard = has_flawed_guard(fit);
  return result;
}

bool has_flawed_guard(const Fit& fit) {
  return fit.certainty.oddness(fit.certainty.end_error) > kFlawed;
}

bool is_sure(const AddonFit& addon) {
  return std::sqrt(addon.error) <= kFitCheckDigit.max_error &&
         addon.certainty.leads[0] >= kFitCheckDigit.leads[1];
}

bool is_beyond_doubt(const Fit& fit) {
  const Certainty& certainty = fit.certainty;
  return certainty.leads[0] > kFitUnchecked.leads[0] && certainty.oddness(certainty.errors[0]) <= kFlawed;
}

Verdict judge_room(const Match& match, float room) {
  const bool needs_room =
      may_be_a_part(match) && traits_of(match.symbology).strength < Strength::kSelfChecking;
  return needs_room ? Verdict().at_least(rule::kNoRoom, room, kRoom) : Verdict();
}

Verdict judge_sequel(const Sequel& sequel) {
  return Verdict().unless(rule::kMayBePart,
                          sequel.height >= kSequelHeight.from && sequel.height < kRibHeight &&
                              (sequel.height <= kSequelHeight.to || sequel.length >= kLongSequel));
}

// A blank can leave a stop and a start of the character that it falls on. Two symbols stand further apart.
bool may_be_halves(float gap, float scale) {
  constexpr float kStandardQuietZone = 9.6F;  // ten, less what measuring and ink may take
  constexpr float kSameModule = 1.15F;
  return gap < kStandardQuietZone && within_factor(scale, 1, kSameModule);
}

bool is_open_to_streaks(const Match& match) {
  return !match.piece && traits_of(match.symbology).strength < Strength::kSelfChecking;
}

Verdict judge_streak(float darkness) {
  constexpr float kMovesNoEdge = 0.35F;
  return Verdict().at_most(rule::kStreak, darkness, kMovesNoEdge);
}

Verdict judge_rows(float rows) {
  constexpr float kOneRow = 1.65F;
  return Verdict().at_most(rule::kCodablock, rows, kOneRow);
}

bool may_be_parted(const Found& upper, const Found& lower) {
  constexpr float kWidestStrap = 36;   // modules
  constexpr float kOutOfLine = 0.15F;  // of the gap, beyond two modules
  if (!upper.match.says_the_same_as(lower.match) ||
      dot(axis_of(upper.corners), axis_of(lower.corners)) < 0.95F)
    return false;
  const Axes axes = axes_of(upper.corners);
  const auto is_below = [&](Point foot, Point head) {
    const float gap = axes.offset_of(head) - axes.offset_of(foot);
    return gap < kWidestStrap * upper.module && std::abs(axes.position_of(head) - axes.position_of(foot)) <
                                                    2 * upper.module + kOutOfLine * std::abs(gap);
  };
  return axes.offset_of(centre_of(lower.corners)) > 0 && is_below(upper.corners[3], lower.corners[0]) &&
         is_below(upper.corners[2], lower.corners[1]);
}

bool is_paper(float lightness) {
  constexpr float kLeast = 0.7F;  // a line of text has 0.5 or less
  return lightness >= kLeast;
}

Verdict judge_conflict(const Found& found, const Found& rival) {
  if (!share_a_centre(found.corners, rival.corners)) return {};
  const float own = worth_of(found.match);
  const float other = worth_of(rival.match);
  return Verdict().unless(
      rule::kConflict,
      own != other ? own < other : length_of(found.corners) < kClearlyLonger * length_of(rival.corners));
}

}  // namespace beltscan
