#include "core/judge/missing_ink.h"

#include <limits>

#include "core/gs1/element_string.h"
#include "core/recover/ink_search.h"

namespace beltscan {
namespace {

// Modules of ink, unless said otherwise.
struct InkDemand {
  float max_excess;  // in the spaces of one character
  float max_gap;
  float max_missing;  // a share of the symbol's length
  float max_scatter;
  float max_in_one = std::numeric_limits<float>::max();  // that a character lacks, once an edge has moved
};
constexpr InkDemand kWeak = {0.22F, 1.3F, 0.05F, 0.16F};
// Among thousands of characters, any damage comes near one of them, and the check passes some.
constexpr InkDemand kManyCharacters = [] {
  InkDemand demand = kWeak;
  demand.max_in_one = 0.75F;
  return demand;
}();
constexpr InkDemand kStrong = {0.4F, 4.5F, 0.08F, 0.2F};

// A rival must cost this much more; and more than the widest gap that is seen, where only a weak check would
// catch another such gap that made a character of its own.
constexpr float kSureLead = 0.6F;
// The one character in doubt may stand with this lead, and the check is then tried once, as for any reading.
constexpr float kUnaidedLead = 0.3F;
// With no check, ink must rule each rival out: more of it than blur spreads from the remnant of a bar.
constexpr float kUncheckedLead = 0.4F * kInkInASpace;
constexpr std::size_t kHandful = 7;    // of other readings for the character in doubt
constexpr float kGuardMissing = 1.7F;  // more, and the start or the stop may be what a tear left of another
constexpr float kRunnerUp = 2;
constexpr float kUncheckedRunnerUp = kFarBehind;
constexpr float kEdgesSeen = 0.7F;
constexpr float kAllEdges = 0.99F;  // bars may be split or faint, but no narrower
constexpr float kHalfGone = 0.5F;   // a character that lacks so much is not sure enough beside one in doubt
constexpr float kFault = 0.15F;     // a gap beyond the edges' scatter
constexpr float kBlurredFault = 0.5F;  // blur moves edges too
constexpr float kReadConfidence = 0.8F;
constexpr float kRepairedConfidence = 0.6F;

const InkDemand& ink_demand_of(const Traits& traits) {
  if (traits.catches_any_one) return kStrong;
  return traits.strength == Strength::kLongCheck ? kManyCharacters : kWeak;
}

Verdict judge_grid(const InkFit& fit, const InkDemand& demand) {
  const float missing = std::ranges::max(fit.characters, {}, &InkFit::Character::missing).missing;
  const float excess = std::ranges::max(fit.characters, {}, &InkFit::Character::excess).excess;
  return Verdict()
      .at_least(rule::kOffGrid, fit.edges_seen, kEdgesSeen)
      .at_most(rule::kScatter, fit.scatter, demand.max_scatter)
      .at_most(rule::kInkInSpace, excess, demand.max_excess)
      .at_most(rule::kInkMissing, fit.widest_gap, demand.max_gap)
      .at_most(rule::kInkMissing, fit.edges_seen < kAllEdges ? missing : 0, demand.max_in_one)
      .at_most(rule::kInkMissing, std::max(fit.characters.front().missing, fit.characters.back().missing),
               kGuardMissing);
}

bool has_rival(const InkFit::Character& character, float lead) {
  return !character.rivals.empty() && character.rivals[0].lead < lead;
}

// The characters that do not lead by these margins.
float count_doubts(const InkFit& fit, float lead, float excused_lead) {
  return static_cast<float>(std::ranges::count_if(fit.characters, [&](const InkFit::Character& character) {
    return has_rival(character, lead) || character.excused_lead < excused_lead;
  }));
}

// A ruling that has only the character in doubt, and its other readings.
InkRuling name_doubt(const InkFit& fit, float lead) {
  InkRuling ruling;
  for (std::size_t place = 0; place < fit.characters.size(); ++place) {
    if (has_rival(fit.characters[place], lead)) ruling.doubtful = place;
    for (const InkFit::Rival& rival : fit.characters[place].rivals) {
      if (rival.lead < lead) ruling.others.push_back(rival.glyph);
    }
  }
  return ruling;
}

// Where a fault has moved an edge, it may have taken whole modules too.
std::vector<Substitution> name_originals(const InkFit& fit) {
  std::vector<Substitution> originals;
  for (std::size_t place = 0; place < fit.characters.size(); ++place) {
    for (const InkFit::Rival& rival : fit.characters[place].rivals) {
      if (rival.may_be_original) originals.push_back({place, rival.glyph});
    }
  }
  return originals;
}

bool is_half_gone(const InkFit::Character& character) {
  return character.missing > kHalfGone;
}

auto count_half_gone(const InkFit& fit) {
  return std::ranges::count_if(fit.characters, is_half_gone);
}

}  // namespace

bool may_lack_ink(const Fit& fit) {
  constexpr float kMostBlur = 0.9F;  // modules
  return traits_of(fit.parse.lattice->symbology).catches_any_one && fit.parse.optics.blur() <= kMostBlur &&
         modules_of(fit.parse) >= kShortSymbol;
}

bool is_refused_for_doubt(const Verdict& verdict) {
  return verdict.rule == &rule::kInDoubt || verdict.rule == &rule::kManyReadings ||
         verdict.rule == &rule::kSecondReading;
}

bool may_have_two_faults(const Fit& fit) {
  constexpr float kTouched = 2.5F;  // times the usual error
  return may_lack_ink(fit) && fit.certainty.oddness(fit.certainty.errors[1]) > kTouched;
}

Verdict judge_faults(const InkFit& fit) {
  return Verdict().at_most(rule::kInDoubt, count_doubts(fit, kSureLead, kSureLead), 1);
}

InkRuling accept_ink(const InkFit& fit, bool may_repair) {
  const Traits& traits = traits_of(fit.parse.lattice->symbology);
  const bool is_strong = traits.catches_any_one;
  const bool is_unchecked =
      traits.strength == Strength::kUnchecked || traits.strength == Strength::kSelfChecking;
  const InkDemand& demand = ink_demand_of(traits);
  const float needed =
      is_strong ? kSureLead : std::max(is_unchecked ? kUncheckedLead : kSureLead, fit.widest_gap);
  InkRuling ruling = name_doubt(fit, needed);
  const float doubts = count_doubts(fit, needed, is_unchecked ? needed : kSureLead);
  float missing = 0;
  for (const InkFit::Character& character : fit.characters) missing += character.missing;
  // A strong check catches one wrong character. It may choose one only where that lacks ink.
  const InkFit::Character& doubtful = fit.characters[ruling.doubtful];
  const bool is_alone = ruling.others.empty() || count_half_gone(fit) == (is_half_gone(doubtful) ? 1 : 0);
  if (!ruling.others.empty() && doubtful.missing < kFault && doubtful.rivals[0].lead >= kUnaidedLead)
    ruling.others.clear();
  const bool repairs = !ruling.others.empty();
  if (repairs || (!is_strong && !is_unchecked)) ruling.originals = name_originals(fit);
  const bool may_choose = may_repair && doubtful.missing >= kFault;
  const Verdict tests =
      judge_grid(fit, demand)
          .at_most(rule::kInkMissing, missing, demand.max_missing * fit.modules)
          .at_least(rule::kOffGrid, fit.edges_seen,
                    !is_strong && !is_unchecked && fit.modules < kShortSymbol ? kAllEdges : 0)
          .at_least(rule::kInkRunnerUp, fit.runner_up, is_unchecked ? kUncheckedRunnerUp : kRunnerUp)
          .at_most(rule::kInDoubt, doubts, is_strong && is_alone && (may_choose || !repairs) ? 1 : 0)
          .at_most(rule::kManyReadings, static_cast<float>(ruling.others.size() + 1), kHandful + 1);
  ruling.verdict = tests.passed() ? Verdict{Outcome::kRead, repairs ? &rule::kRepaired : &rule::kInkFits,
                                            missing, demand.max_missing * fit.modules}
                                  : tests;
  ruling.has_flawed_guard = is_half_gone(fit.characters.front()) || is_half_gone(fit.characters.back());
  ruling.confidence = (repairs ? kRepairedConfidence : kReadConfidence) * (is_strong ? 1 : kReadConfidence);
  return ruling;
}

Verdict judge_repair(const Match& match) {
  return Verdict().unless(rule::kRepairedInvalid, match.is_gs1() && !gs1::parse(match.data).valid);
}

bool is_second_opinion(const Fit& fit) {
  constexpr float kClearPreference = 12;
  return !fit.certainty.leads.empty() && fit.certainty.leads[0] >= kClearPreference;
}

Verdict judge_opinions(const Match& for_ink, const Match& for_blur) {
  return Verdict().unless(rule::kFitsDiffer, for_blur.check_holds &&
                                                 for_blur.symbology == for_ink.symbology &&
                                                 for_blur.data != for_ink.data);
}

Verdict judge_scratches(const Match& match, const InkFit& fit, const Flaws& flaws) {
  const bool check_suffices =
      is_checked(match) &&
      (count_half_gone(fit) < 2 || traits_of(match.symbology).strength >= Strength::kLongCheck);
  return Verdict()
      .at_most(rule::kScratched, check_suffices ? 0 : flaws.stray, kDamagedShare)
      .at_most(rule::kScratched, is_checked(match) ? 0 : flaws.glare, kSoftGlareShare);
}

bool shows_print_fault(const InkFit& fit, bool is_blurred) {
  return fit.widest_gap > (is_blurred ? kBlurredFault : kFault) && judge_grid(fit, kStrong).passed();
}

}  // namespace beltscan
