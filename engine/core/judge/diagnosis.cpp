#include "core/judge/diagnosis.h"

#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr float kEdgeDistance = 1.7F;  // pitches from the frame's edge
constexpr float kLowContrast = 30;     // grey levels
// Against the pitch, which blur itself widens: sharp stripes have about 0.18.
constexpr float kBlurred = 0.235F;
constexpr float kSensorBlur = 1.15F;  // pixels; up to this, the pixels are to blame and not the lens
constexpr float kTooFine = 3.2F;      // pixels between the edges that are left
constexpr float kGlareShare = 0.02F;
constexpr float kDamagedShare = 0.035F;
constexpr float kWidestElement = 4.2F;  // pitches

struct Flaws {
  float glare = 0;  // shares of the symbol's area
  float stray = 0;
};

Flaws measure_flaws(const Patch& patch, const GreyProfile& profile, const Stripes& stripes, float paper) {
  constexpr float kWhite = 250;
  Flaws flaws;
  float area = 1;
  for (int column = std::max(0, nearest(stripes.extent.from));
       column < std::min(profile.size(), nearest(stripes.extent.to)); ++column) {
    const Interval band = patch.band_at(static_cast<float>(column));
    for (int row = nearest(band.at(0.1F)); row < nearest(band.at(0.9F)); ++row, ++area) {
      const float value = patch.row(std::max(row, 0))[column];
      if (value > std::min(paper + 0.15F * stripes.contrast, kWhite)) ++flaws.glare;
      if (std::abs(value - profile.data()[column]) > 0.5F * stripes.contrast) ++flaws.stray;
    }
  }
  return {flaws.glare / area, flaws.stray / area};
}

}  // namespace

bool is_blurred(const Stripes& stripes) {
  return stripes.blur > kBlurred * stripes.pitch;
}

Reason diagnose(const Patch& patch, const GreyProfile& profile, const Stripes& stripes,
                const Sampler& sampler) {
  const Corners box = patch.outline(stripes.extent.widened(kEdgeDistance * stripes.pitch));
  if (!sampler.in_frame(between(box[0], box[3], 0.5F)) || !sampler.in_frame(between(box[1], box[2], 0.5F)))
    return Reason::kCutOff;
  if (stripes.contrast < kLowContrast) return Reason::kLowContrast;

  const float paper = std::max(value_at(profile.samples(), stripes.extent.from - stripes.pitch),
                               value_at(profile.samples(), stripes.extent.to + stripes.pitch));
  const Flaws flaws = measure_flaws(patch, profile, stripes, paper);
  if (flaws.glare > kGlareShare) return Reason::kGlare;
  if (flaws.stray > kDamagedShare) return Reason::kDamaged;
  if (stripes.pitch * profile.step < kTooFine) return Reason::kTooSmall;
  if (is_blurred(stripes) && stripes.blur * profile.step > kSensorBlur) return Reason::kBlur;
  return stripes.widest > kWidestElement * stripes.pitch ? Reason::kDamaged : Reason::kUnknown;
}

}  // namespace beltscan
