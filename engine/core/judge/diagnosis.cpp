#include "core/judge/diagnosis.h"

#include "core/judge/gates.h"
#include "core/judge/risk.h"

namespace beltscan {
namespace {

constexpr float kEdgeDistance = 1.7F;  // pitches from the frame's edge
constexpr float kLowContrast = 30;     // grey levels
// Blur is measured as a share of the pitch, which blur itself widens. Sharp stripes have about 0.18.
constexpr float kBlurred = 0.235F;
constexpr float kSmeared = 0.28F;
constexpr float kDarkSpaces = 0.25F;
constexpr float kSensorBlur = 1.15F;  // pixels; up to this, the pixels are to blame and not the lens
constexpr float kTooFine = 3.2F;      // pixels between the edges that are left
constexpr float kFarTooFine = 2.5F;
constexpr float kWideElement = 5.3F;  // pixels: three modules of 1.5 have less, and two modules of 3 more
// Shares of the area.
constexpr float kGlareShare = 0.02F;
constexpr float kSoftGlareShare = 0.1F;  // more than blur can feign
constexpr float kDamagedShare = 0.035F;  // in stray marks
constexpr float kWidestElement = 4.2F;   // pitches

bool runs_off_frame(const Corners& box, float slack, const Sampler& sampler) {
  const Point reach = axis_of(box) * slack;
  return !sampler.in_frame(between(box[0], box[3], 0.5F) - reach) ||
         !sampler.in_frame(between(box[1], box[2], 0.5F) + reach);
}

}  // namespace

bool is_blurred(const Stripes& stripes) {
  return stripes.blur > kBlurred * stripes.pitch;
}

bool may_be_several(const Stripes& stripes) {
  return stripes.widest > kWidestElement * stripes.pitch;
}

bool is_smeared(const Stripes& stripes, float step) {
  return (stripes.blur > kSmeared * stripes.pitch || stripes.space_darkness > kDarkSpaces) &&
         stripes.blur * step > 2 * kSensorBlur;
}

Reason diagnose_print(Reason seen, const Stripes& stripes, const Flaws& flaws, bool has_gaps) {
  constexpr int kWeakBars = 3;         // bars
  constexpr float kWidestDeadRun = 6;  // pitches, with the spaces on both sides
  const bool is_open = stripes.widest <= kWidestDeadRun * stripes.pitch &&
                       (seen == Reason::kUnknown || seen == Reason::kDamaged) && flaws.stray <= kDamagedShare;
  return is_open && (has_gaps || stripes.faulty_bars >= kWeakBars) ? Reason::kPrintFault : seen;
}

Reason diagnose_refusal(Reason seen, const Reading& refused) {
  constexpr float kDamagedCharacter = 5;  // times the usual error
  // An objection to a reading's ends means nothing if the reading is nonsense.
  const Rule* objection = refused.risk < 0.9F ? refused.objection.rule : nullptr;
  if (objection == &rule::kBurntOut) return Reason::kGlare;
  if (objection == &rule::kStreak) return Reason::kDamaged;
  return seen == Reason::kUnknown && refused.measured_or_zero(Measure::kOddError) > kDamagedCharacter
             ? Reason::kDamaged
             : seen;
}

bool shows_print_fault(const InkFit& fit, bool is_blurred) {
  // Modules. Blur moves edges too.
  const Interval fault = {is_blurred ? 0.5F : 0.15F, 4.5F};
  const auto is_on_grid = [](const InkFit::Character& character) { return character.excess <= 0.4F; };
  return fit.widest_gap > fault.from && fit.widest_gap <= fault.to && fit.edges_seen >= 0.7F &&
         fit.scatter <= 0.2F && std::ranges::all_of(fit.characters, is_on_grid) &&
         std::max(fit.characters.front().missing, fit.characters.back().missing) <= 1.7F;
}

bool shows_a_symbol(const Reading& refused) {
  constexpr float kLikelyRight = 0.1F;
  return refused.match.check_holds && !refused.match.piece && refused.risk <= kLikelyRight;
}

bool is_the_reason(const Reading& reading) {
  constexpr float kMostOfIt = 0.8F;
  constexpr float kClearMargin = 0.5F;
  constexpr float kClearFitMargin = 70;
  const Match& match = reading.match;
  if (match.piece || (!is_checked(match) && reading.measured_or_zero(Measure::kCoverage) < kMostOfIt))
    return false;
  return match.check_holds ||
         (reading.measured_or_zero(Measure::kLeastMargin) >= kClearMargin &&
          reading.measured_or_zero(Measure::kCoverage) >= kMostOfIt) ||
         (reading.measured_or_zero(Measure::kLeastFitMargin) > kClearFitMargin &&
          reading.measured_or_zero(Measure::kOddError) <= kFlawedCharacter);
}

Reason diagnose_postal(const BarHeights& bars, const Verdict& refusal, const Sampler& sampler) {
  const float period = length_of(bars.corners) / static_cast<float>(bars.tall.size());
  if (runs_off_frame(bars.corners, 2 * period, sampler)) return Reason::kCutOff;
  return refusal.rule == &rule::kCheck ? Reason::kCheckFailed : Reason::kDamaged;
}

bool may_be_cut_off(const Patch& patch, const Stripes& stripes, const Sampler& sampler) {
  const float step = patch.shape().step;
  const bool is_smeared = beltscan::is_smeared(stripes, step);
  const float slack = (is_smeared ? 0.5F : kEdgeDistance) * stripes.pitch * step;
  return (stripes.runs_off_frame && !is_smeared) ||
         runs_off_frame(patch.outline(stripes.extent), slack, sampler);
}

bool shows_both_ends(const Reading& refused) {
  const Match& match = refused.match;
  return is_checked(match) && refused.objection.passed() && odds_of_nonsense(refused) < 1;
}

Reason diagnose(const Patch& patch, const Stripes& stripes, const Flaws& flaws) {
  const GreyProfile& profile = patch.shape();
  const bool is_smeared = beltscan::is_smeared(stripes, profile.step);
  // Blur takes some of the contrast, but not so much.
  if (is_smeared && stripes.contrast >= kLowContrast / 2) return Reason::kBlur;
  if (stripes.contrast < kLowContrast) return Reason::kLowContrast;
  // Fine or blurred bars grey into each other, and their widest spaces then outshine the rest.
  const float pitch = stripes.pitch * profile.step;
  // Gaps in the print make more edges too, but leave the wide elements wide.
  const bool is_narrow = stripes.wide * profile.step < kWideElement;
  if (pitch < kFarTooFine && is_narrow) return Reason::kTooSmall;
  const bool is_soft = is_blurred(stripes) && stripes.blur * profile.step > kSensorBlur;
  if (is_soft && stripes.space_darkness > kDarkSpaces) return Reason::kBlur;
  if (flaws.glare > (is_soft ? kSoftGlareShare : kGlareShare)) return Reason::kGlare;
  if (flaws.stray > kDamagedShare) return Reason::kDamaged;
  if (is_soft && pitch >= kTooFine) return Reason::kBlur;
  if (may_be_several(stripes)) return Reason::kDamaged;
  if (pitch < kTooFine && is_narrow) return Reason::kTooSmall;
  return stripes.end_shade > kDarkestPaper ? Reason::kDamaged : Reason::kUnknown;
}

}  // namespace beltscan
