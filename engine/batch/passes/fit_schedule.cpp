#include "batch/passes/fit_schedule.h"

namespace beltscan {
namespace {

constexpr float kViewsAcrossThePicture = 5;
// The most frames from one try to the next.
constexpr float kFramesIfStill = 16;
constexpr float kFramesIfUnknown = 3;
constexpr float kHandStep = 0.01F;  // of the picture's width; a belt moves further from frame to frame

float change_in(const Scene& scene) {
  const Motion& motion = scene.motion();
  if (motion.is_still) return 1 / kFramesIfStill;
  const float width = std::max(scene.viewpoint().width_along(motion.step), 1.F);
  // In a hand, focus and tilt change from frame to frame, however little the picture moves.
  const bool may_be_held = length(motion.step) < kHandStep * width;
  if (!motion.is_found() || may_be_held) return 1 / kFramesIfUnknown;
  return kViewsAcrossThePicture * length(motion.step) / width;
}

}  // namespace

Fitting FitSchedule::next(const Scene& scene) {
  if (!scene.viewpoint().is_video || scene.motion().abuts) return Fitting::kAll;
  const float change = change_in(scene);
  change_ += change;
  if (change_ < 1) return Fitting::kNone;
  change_ = 0;
  // What moves by small steps is whole in other frames, or can be fused.
  const bool has_other_views = scene.motion().is_found() && length(scene.motion().step) > 1 && change < 1;
  return has_other_views ? Fitting::kUnlessCutOff : Fitting::kAll;
}

}  // namespace beltscan
