#include "batch/track/motion_model.h"

namespace beltscan {
namespace {

constexpr float kShake = 4;  // pixels
// The standard deviations of a change in velocity in one frame, as shares of the speed. Perspective alone
// makes a symbol a tenth faster from one frame to the next.
constexpr float kSpeeding = 0.12F;
constexpr float kVeering = 0.04F;
// A parcel may be nearer to the camera than what moved the picture.
constexpr float kParallax = 0.3F;
// Standard deviations of a first step of which nothing is known, as shares of the frame's diagonal.
constexpr float kRecognisedStep = 0.25F;
constexpr float kUnrecognisedStep = 0.06F;
// What each way to move costs, as the negative logarithm of its odds against going on steadily.
constexpr float kWithPicture = 1;
constexpr float kStopping = 2;
constexpr float kChangingPace = 3;
constexpr float kFarthest = 16;  // a squared Mahalanobis distance

// A step that is roughly known: by a share of its length along itself, and by less across.
Estimate roughly(Point step, float along, float across) {
  return {step, Covariance::along(step * along) + Covariance::round(kShake + across * length(step))};
}

float cost_of(Point error, const Covariance& covariance) {
  constexpr float kLogTwoPi = 1.8379F;
  return (covariance.distance_of(error) + static_cast<float>(std::log(double{covariance.determinant()}))) /
             2 +
         kLogTwoPi;
}

}  // namespace

MotionModel::MotionModel(const Scene& scene)
    : filter_(Covariance::round(kShake), roughly(scene.viewpoint().flow, kParallax, 2 * kVeering)),
      seen_at_(scene.now()),
      cruise_(scene.viewpoint().flow) {}

void MotionModel::predict(const Scene& scene) {
  filter_.predict(scene.ticks(),
                  roughly(velocity(), kSpeeding, kVeering).covariance + Covariance::round(jitter_));
  is_travel_known_ = is_travel_known_ && scene.motion().is_found();
}

std::optional<Move> MotionModel::explain(const Displacement& displacement, bool is_recognised,
                                         const Scene& scene) const {
  const Viewpoint& view = scene.viewpoint();
  const Point travel = scene.now().travel_since(seen_at_);
  const float ticks = std::max(scene.now().ticks_since(seen_at_), 1.F);
  const bool moves_with_picture = is_travel_known_ && length(travel) > 2 * kShake;
  Point cruise = length(cruise_) > 0 ? cruise_ : view.flow;
  if (length(cruise) == 0 && moves_with_picture && scene.motion().is_plain()) cruise = travel * (1 / ticks);

  std::optional<Move> best;
  const auto consider = [&](const Estimate& expected, float odds, bool must_advance, bool is_steady = false) {
    const Estimate step = displacement.measured(expected);
    const Covariance spread = expected.covariance + step.covariance;
    // A wide estimate reaches backwards too, but what lies there is the next parcel.
    const bool goes_back =
        length(cruise) > 0 && dot(step.mean, unit(cruise)) < -3 * kShake - length(cruise) / 4;
    if ((must_advance && goes_back) || spread.distance_of(step.mean - expected.mean) > kFarthest) return;
    const float cost = odds + cost_of(step.mean - expected.mean, spread);
    if (!best || cost < best->cost) best = {step, cost, is_steady};
  };
  if (scene.motion().abuts) {
    consider({travel, Covariance::round(kShake)}, 0, false);
    return best;
  }
  consider(filter_.change(), 0, ticks > 1 || !has_velocity_, true);
  consider({{}, Covariance::round(kShake + jitter_)}, kStopping, false);
  if (moves_with_picture) consider(roughly(travel, kParallax, 2 * kVeering), kWithPicture, false);
  if (length(cruise) > 0) {
    consider(roughly(cruise * ticks, 0.8F, 2 * kVeering), kChangingPace, true);
  } else if (!has_velocity_ && (is_recognised || view.is_video)) {
    const float reach = is_recognised ? kRecognisedStep : kUnrecognisedStep;
    consider({{}, Covariance::round(reach * length(view.size))}, 0, false);
  }
  return best;
}

void MotionModel::update(const Move& move, const Scene& scene) {
  if (move.is_steady) {
    jitter_ = std::lerp(jitter_, length(move.step.mean - expected_step()) / 2, 0.2F);
    filter_.update(move.step);
  } else {
    // After a jump, its earlier motion says little.
    const float ticks = std::max(scene.now().ticks_since(seen_at_), 1.F);
    Estimate rate = roughly(move.step.mean * (1 / ticks), kParallax, kVeering);
    rate.covariance = rate.covariance + move.step.covariance * (1 / square(ticks));
    filter_ = {move.step.covariance, rate};
  }
  if (length(velocity()) > std::max(2 * kShake, length(cruise_) / 2)) cruise_ = velocity();
  seen_at_ = scene.now();
  has_velocity_ = is_travel_known_ = true;
}

}  // namespace beltscan
