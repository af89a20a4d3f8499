#include "batch/passes/fit_schedule.h"

namespace beltscan {
namespace {

constexpr float kViewsAcrossThePicture = 5;
// The most frames from one try to the next.
constexpr float kFramesIfStill = 16;
constexpr float kFramesIfUnknown = 3;
constexpr float kFramesInAHand = 3;  // focus and tilt change, however little the picture moves
constexpr float kHandStep = 0.01F;   // of the picture's width; a belt moves further from frame to frame

float change_in(const Scene& scene) {
  const Motion& motion = scene.motion();
  if (motion.is_still) return 1 / kFramesIfStill;
  if (!motion.is_found()) return 1 / kFramesIfUnknown;
  const float width = std::max(scene.viewpoint().width_along(motion.step), 1.F);
  if (length(motion.step) < kHandStep * width) return 1 / kFramesInAHand;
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
