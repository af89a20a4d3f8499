#include "batch/track/scene.h"

#include <utility>

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr float kLeastStep = 2;   // pixels; less is the noise of an outline
constexpr float kSameWay = 0.9F;  // a cosine
constexpr int kStepsOfAFlow = 2;
constexpr int kMostSteadySteps = 12;
constexpr float kConveyorRun = 0.9F;  // times through the picture
// A gap in a recording is longer than both of these.
constexpr float kGapIntervals = 4;
constexpr float kGapSeconds = 0.4F;
constexpr float kLongestGap = 1000;  // intervals; nothing is predicted any further

}  // namespace

bool Viewpoint::shows(const Corners& outline) const {
  const Interval xs = reach_between(outline, {0, size.y});
  return xs.to >= 0 && xs.from <= size.x;
}

float Scene::intervals_until(std::optional<double> time) {
  constexpr std::size_t kKept = 7;
  const std::optional<double> last = std::exchange(last_time_, time);
  if (!time || !last || *time <= *last) return 1;
  const auto seconds = static_cast<float>(*time - *last);
  intervals_.push_back(seconds);
  if (intervals_.size() > kKept) intervals_.pop_front();
  std::vector<float> sorted(intervals_.begin(), intervals_.end());
  std::ranges::sort(sorted);
  const float intervals = std::min(seconds / sorted[(sorted.size() - 1) / 2], kLongestGap);
  const bool is_gap = intervals > kGapIntervals && seconds > kGapSeconds;
  now_.gaps += is_gap ? 1 : 0;
  // The times in names are often rounded, so they show only gaps.
  return is_gap || viewpoint_.is_video ? std::max(std::round(intervals), 1.F) : 1;
}

void Scene::set_step(Point step) {
  now_.travel_x = before_.travel_x + step.x;
  now_.travel_y = before_.travel_y + step.y;
}

void Scene::advance(const Observation& observation) {
  const FrameResult& frame = observation.frame;
  before_ = now_;
  ++now_.frame;
  has_learnt_ = false;
  viewpoint_.size = {static_cast<float>(frame.width), static_cast<float>(frame.height)};
  viewpoint_.is_video = frame.time.has_value();
  const auto skipped = static_cast<float>(std::exchange(skipped_, 0));
  const float intervals = std::max(intervals_until(frame.time ? frame.time : observation.name_time),
                                   viewpoint_.is_video ? 1 : 1 + skipped);
  // Between two strips of bare belt, nothing shows that they abut, but the strips before them did.
  const auto strip = motion_.abuts ? observation.motion.abutting_step(motion_.step) : std::nullopt;
  motion_ = strip ? Motion{*strip, 1, false, true} : observation.motion;
  // What looks like a small step after a gap, or like a jump against the flow, is the next parcel.
  const Point flow = viewpoint_.flow;
  const bool is_next_parcel = now_.gaps > before_.gaps || dot(motion_.step, flow) < -dot(flow, flow) / 2;
  if (is_next_parcel && !motion_.is_still && !motion_.abuts) motion_ = {};
  now_.tick += motion_.is_still ? 0 : intervals;
  set_step(motion_.is_found() ? motion_.step : flow * intervals);
  viewpoint_.is_line_scan = motion_.abuts;
  if (motion_.abuts) {
    // An exact step needs no second one to bear it out.
    std::tie(usual_step_, steady_steps_) = std::pair(motion_.step, std::max(steady_steps_, kStepsOfAFlow));
    follow_flow(motion_.step);
  }
  const bool follows_on = viewpoint_.is_video || motion_.is_plain() || length(flow) > 0;
  now_.breaks += follows_on ? 0 : 1;
}

void Scene::follow_flow(Point step) {
  if (steady_steps_ > 0 && dot(unit(step), unit(usual_step_)) < kSameWay) {
    steady_steps_ /= 2;
    if (steady_steps_ < kStepsOfAFlow) steady_steps_ = 0;
  } else {
    usual_step_ = steady_steps_ > 0 ? between(usual_step_, step, 0.25F) : step;
    steady_distance_ = (steady_steps_ > 0 ? steady_distance_ : 0) + length(step);
    steady_steps_ = std::min(steady_steps_ + 1, kMostSteadySteps);
  }
  const bool has_flow = steady_steps_ >= kStepsOfAFlow;
  viewpoint_.flow = has_flow ? usual_step_ : Point{};
  viewpoint_.is_conveyor = has_flow && steady_distance_ > kConveyorRun * viewpoint_.width_along(usual_step_);
}

void Scene::learn(std::span<const Point> steps) {
  // A tag on the conveyor's frame, or a camera that shakes, says nothing of the belt.
  const float least = std::max(kLeastStep, 0.25F * length(viewpoint_.flow));
  std::vector<float> xs;
  std::vector<float> ys;
  for (const Point step : steps) {
    if (length(step) < least) continue;
    xs.push_back(step.x);
    ys.push_back(step.y);
  }
  if (xs.empty() || motion_.abuts || std::exchange(has_learnt_, true)) return;
  motion_ = {{median(xs), median(ys)}, 1};
  now_.tick = std::max(now_.tick, before_.tick + 1);
  set_step(motion_.step);
  follow_flow(motion_.step * (1 / ticks()));
}

}  // namespace beltscan
