#pragma once

#include "batch/track/displacement.h"
#include "batch/track/scene.h"

namespace beltscan {

// One explanation of how a symbol came to a new place.
struct Move {
  Estimate step;  // since it was last seen
  float cost;     // the negative logarithm of its probability density
  bool is_steady;
};

// The place and velocity of one symbol. As a rule it goes on steadily, but it may also stop, start, change
// its pace, or move with the picture.
class MotionModel {
 public:
  explicit MotionModel(const Scene& scene);

  void predict(const Scene& scene);
  // The likeliest way to have made this displacement. `is_recognised` says that the text or the bars agree,
  // which allows a first step of any length.
  [[nodiscard]] std::optional<Move> explain(const Displacement& displacement, bool is_recognised,
                                            const Scene& scene) const;
  void update(const Move& move, const Scene& scene);

  // The step that it is expected to have made since it was last seen.
  [[nodiscard]] Point expected_step() const { return filter_.change().mean; }
  [[nodiscard]] Point velocity() const { return filter_.rate().mean; }

 private:
  KalmanFilter filter_;
  Instant seen_at_;
  bool has_velocity_ = false;    // whether it has one of its own, and not only the scene's
  bool is_travel_known_ = true;  // the picture's motion was found in every frame since it was last seen
  Point cruise_;                 // its velocity when it last moved
  float jitter_ = 0;             // the usual error of a prediction, in pixels
};

}  // namespace beltscan
