#pragma once

#include <deque>

#include "batch/track/sighting.h"

namespace beltscan {

// Where a frame stands in its sequence. Each member is a running total, so only differences mean anything.
struct Instant {
  std::int64_t frame = 0;
  double tick = 0;      // counts frames in which anything moved, and those that the recording lacks
  double travel_x = 0;  // how far the belt has moved, in pixels
  double travel_y = 0;
  std::int64_t breaks = 0;  // still images that do not show how they follow on from the one before
  std::int64_t gaps = 0;    // places where the times of the frames jump

  [[nodiscard]] float ticks_since(const Instant& earlier) const {
    return static_cast<float>(tick - earlier.tick);
  }
  [[nodiscard]] Point travel_since(const Instant& earlier) const {
    return {static_cast<float>(travel_x - earlier.travel_x), static_cast<float>(travel_y - earlier.travel_y)};
  }
};

// What is known of a camera's view as a whole.
struct Viewpoint {
  Point size;
  bool is_video = false;
  Point flow;                 // the usual step of symbols while they all go one way, and else zero
  bool is_line_scan = false;  // its frames abut, so the flow is exact
  bool is_conveyor = false;   // symbols have gone one way for longer than a hand would move them

  [[nodiscard]] bool shows(Point place) const { return shows(Corners{place, place, place, place}); }
  // The width of the picture in this direction.
  [[nodiscard]] float width_along(Point way) const {
    return std::abs(unit(way).x) * size.x + std::abs(unit(way).y) * size.y;
  }
  // Whether any part of the outline is in the picture.
  [[nodiscard]] bool shows(const Corners& outline) const;
};

// Keeps the time of a sequence and the motion that its symbols share. That motion is only a prior: a symbol's
// own track outranks it.
class Scene {
 public:
  // Goes on to the next frame.
  void advance(const Observation& observation);
  // Counts a frame that could not be read.
  void skip_frame() { ++skipped_; }
  // Takes the steps of the symbols that both this frame and the last one showed. The first call in a frame
  // that tells of a move settles the frame's motion.
  void learn(std::span<const Point> steps);

  [[nodiscard]] const Instant& now() const { return now_; }
  [[nodiscard]] const Viewpoint& viewpoint() const { return viewpoint_; }
  [[nodiscard]] Point expected_step() const {
    return length(viewpoint_.flow) > 0 ? viewpoint_.flow : motion_.step;
  }
  // These two describe the last call of `advance`.
  [[nodiscard]] float ticks() const { return now_.ticks_since(before_); }
  [[nodiscard]] const Motion& motion() const { return motion_; }

 private:
  // How many of the usual intervals lie between the last frame and one at this time.
  float intervals_until(std::optional<double> time);
  void set_step(Point step);
  void follow_flow(Point step);

  Instant now_{-1, -1};
  Instant before_;
  Viewpoint viewpoint_;
  Motion motion_;
  bool has_learnt_ = false;
  int skipped_ = 0;
  std::optional<double> last_time_;
  std::deque<float> intervals_;  // the last few, in seconds
  Point usual_step_;
  int steady_steps_ = 0;
  float steady_distance_ = 0;
};

}  // namespace beltscan
