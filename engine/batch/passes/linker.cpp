#include "batch/passes/linker.h"

#include <utility>

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr float kSteady = 0.2F;  // of a step, by which the next may differ
constexpr float kSteadyPixels = 3;
constexpr float kSameDirection = 0.9F;  // a cosine
constexpr float kSameBand = 0.5F;       // of the lower one's height
constexpr float kSameHeight = 2.2F;     // a factor
constexpr float kParallax = 0.4F;       // of the way that a symbol was carried, by which it may be elsewhere
constexpr int kLongestUnseen = 40;      // frames in which the belt moves
constexpr int kLongestHidden = 1500;    // any frames; the rows of later passes wait for it
constexpr int kLongestLost = 2;         // frames, where nothing says where it has gone
constexpr int kFramesOfASurePlace = 3;

// 0 unless they lie along the same bars.
float overlap_of(const Corners& known, const Corners& seen) {
  if (std::abs(dot(axis_of(known), axis_of(seen))) < kSameDirection) return 0;
  const Axes axes = axes_of(length_of(known) > length_of(seen) ? known : seen);
  const Extent one = extent_in(axes, known);
  const Extent other = extent_in(axes, seen);
  const float band =
      one.rise.overlap(other.rise) / std::max(std::min(one.rise.size(), other.rise.size()), 1.F);
  return band >= kSameBand ? band * std::max(one.span.overlap(other.span), 0.F) /
                                 std::max(std::min(one.span.size(), other.span.size()), 1.F)
                           : 0;
}

bool is_same_place(const Corners& known, const Corners& seen) {
  constexpr float kLeastOverlap = 0.2F;
  return overlap_of(known, seen) >= kLeastOverlap;
}

// A sliver at the frame's edge has no direction to speak of.
bool is_sliver_of(const Corners& whole, const Corners& sliver) {
  constexpr float kSlack = 6;  // pixels
  const float longer = std::max(length_of(sliver), height_of(sliver));
  const bool lies_along = std::abs(dot(axis_of(whole), axis_of(sliver))) >= kSameDirection &&
                          length_of(sliver) > 2 * height_of(sliver);
  return !lies_along && contains(whole, centre_of(sliver), kSlack) && longer < length_of(whole) &&
         within_factor(height_of(whole), longer, kSameHeight);
}

// What is far higher or lower than a symbol is something else around it or in it.
bool is_same_symbol(const Corners& known, const Corners& seen) {
  return (is_same_place(known, seen) && within_factor(height_of(known), height_of(seen), kSameHeight)) ||
         is_sliver_of(known, seen) || is_sliver_of(seen, known);
}

bool is_in_frame(Point place, const FrameResult& frame) {
  return place.x >= 0 && place.y >= 0 && place.x <= static_cast<float>(frame.width) &&
         place.y <= static_cast<float>(frame.height);
}

// The frame's edge may leave any shape of a symbol that is on its way out.
bool is_tail_of(const Corners& known, const Unread& seen, const FrameResult& frame) {
  const float longer = std::max(length_of(seen.corners), height_of(seen.corners));
  const bool is_at_edge =
      std::ranges::any_of(seen.corners, [&](Point corner) { return !is_in_frame(corner, frame); });
  return (seen.reason == Reason::kCutOff || is_at_edge) && height_of(known) < kSameHeight * longer &&
         longer < length_of(known) &&
         contains(known, centre_of(seen.corners),
                  std::min(length_of(seen.corners), height_of(seen.corners)) / 3);
}

bool is_on(const Corners& read, const Corners& unread) {
  return is_same_place(read, unread) || contains(read, centre_of(unread));
}

// With room for what has not been seen of it.
bool has_left(const Corners& outline, const FrameResult& frame) {
  const Corners area = Crop::surroundings_of(outline);
  const Interval xs = reach_between(area, {0, static_cast<float>(frame.height)});
  return xs.to < 0 || xs.from > static_cast<float>(frame.width);
}

// A belt may stop or speed up, and a camera drop frames. The last edge of a parcel fits other steps too.
bool may_follow(Point step, Point usual) {
  constexpr float kFastest = 1.8F;
  const float steps = dot(step, usual) / dot(usual, usual);
  return std::abs(cross(unit(usual), step)) <= kSteadyPixels + kSteady * length(step) &&
         (steps <= kFastest || std::abs(steps - std::round(steps)) <= kSteady);
}

FrameResult as_row(FrameResult frame, int frames_seen) {
  const Pass::Frame own = {frame.file, frame.page, frame.time};
  frame.pass = {own, own, frames_seen, 0};
  return frame;
}

}  // namespace

Motion Linker::motion_of(Observation& observation) {
  const Motion motion = observation.motion
                            ? *observation.motion
                            : measure_motion(previous_, observation.thumbnail, usual_step_.value_or(Point{}));
  if (observation.thumbnail.width() > 0) previous_ = std::move(observation.thumbnail);
  return motion;
}

// Where frames overlap too little to be compared, a text that is read again shows the step.
std::optional<Point> Linker::step_by_texts(const FrameResult& frame) const {
  std::optional<Point> best;
  const auto oddness = [&](Point step) { return length(step - usual_step_.value_or(Point{})); };
  for (const Trail& trail : trails_) {
    for (const Symbol& symbol : frame.symbols) {
      if (trail.last_read() + 1 != index_ || !trail.reads_as(symbol) ||
          dot(axis_of(trail.outline()), axis_of(symbol.corners)) < kSameDirection)
        continue;
      const Point step = centre_of(symbol.corners) - centre_of(trail.outline());
      // A belt does not run backwards; that is a twin coming in.
      if (usual_step_ && dot(step, *usual_step_) < -kSteady * dot(*usual_step_, *usual_step_)) continue;
      if (!best || oddness(step) < oddness(*best)) best = step;
    }
  }
  return best;
}

Linker::Link Linker::move_on(Motion motion, const FrameResult& frame) {
  const auto is_steady = [&](Point step) {
    return usual_step_ && length(step) > 2 * kSteadyPixels &&
           length(step - *usual_step_) <= kSteadyPixels + kSteady * length(step);
  };
  // A belt does not jerk: a step that is unlike two equal ones before it must be plain to see.
  if (motion.is_found() && is_steady(motion.step)) last_steady_ = index_;
  if (last_steady_ < index_ && index_ - last_steady_ <= kLongestLost && motion.is_found()) {
    if (!motion.is_plain()) {
      motion.step = *usual_step_;
    } else if (!may_follow(motion.step, *usual_step_)) {
      motion.step = step_by_texts(frame).value_or(*usual_step_);
    }
  }
  Link link = Link::kNone;
  if (motion.is_found() && (frame.time || is_steady(motion.step))) {
    link = Link::kSure;
  } else if (motion.is_plain()) {
    link = Link::kAlike;
  } else if (const auto step = step_by_texts(frame)) {
    motion.step = *step;
    link = Link::kAlike;
  } else if (motion.is_found()) {
    link =
        std::ranges::any_of(
            trails_, [](const Trail& trail) { return trail.symbol() != nullptr && trail.frames_seen() == 1; })
            ? Link::kNone
            : Link::kAlike;
  } else {
    // A frame that is spoilt, or shows nothing to go by, is taken to follow the last as usual.
    const bool runs_on = frame.time || index_ - last_steady_ <= kLongestLost;
    motion.step = runs_on ? usual_step_.value_or(Point{}) : Point{};
    link = runs_on && motion.agreement > 0 ? Link::kAlike : Link::kNone;
  }
  if (motion.is_still || length(motion.step) == 0) return link;
  if (length(motion.step) > kSteadyPixels) usual_step_ = motion.step;
  travel_ = {travel_.x + motion.step.x, travel_.y + motion.step.y};
  for (Trail& trail : trails_) trail.move(motion.step);
  return link;
}

Trail* Linker::trail_of_same_text(const Symbol& symbol, Link link) {
  Trail* nearest = nullptr;
  float least = std::numeric_limits<float>::max();
  for (Trail& trail : trails_) {
    if (!trail.reads_as(symbol) || trail.last_read() == index_) continue;
    const float distance = length(centre_of(symbol.corners) - centre_of(trail.outline()));
    const float reach = std::min(height_of(symbol.corners), length_of(symbol.corners)) / 2 +
                        kParallax * length(trail.moved_since_read());
    const bool is_near = trail.stands_at(symbol.corners) || is_same_place(trail.outline(), symbol.corners) ||
                         (link != Link::kNone && distance <= std::min(reach, length_of(symbol.corners)));
    if (is_near && distance < least) std::tie(nearest, least) = std::pair(&trail, distance);
  }
  return nearest;
}

template <typename IsPart>
void Linker::gather_into(Trail& trail, const IsPart& is_part) {
  for (auto other = trails_.begin(); other != trails_.end();) {
    if (&*other == &trail || !is_part(*other)) {
      ++other;
      continue;
    }
    trail.absorb(std::move(*other));
    other = trails_.erase(other);
  }
}

void Linker::link_read(const Symbol& symbol, const Instant& now, Link link) {
  Trail* same = trail_of_same_text(symbol, link);
  const bool is_back = same != nullptr && std::exchange(same->displaced_at, std::nullopt).has_value();
  Trail& trail = same != nullptr ? *same : trails_.emplace_back();
  trail.add(symbol, now);
  gather_into(trail, [&](Trail& other) {
    if (other.symbol() == nullptr) return link != Link::kNone && is_on(symbol.corners, other.outline());
    if (other.last_read() == index_ || !is_same_place(other.outline(), symbol.corners) ||
        !share_a_centre(other.outline(), symbol.corners))
      return false;
    // Another text in the same place is a disagreement, if it is sure to be the same place.
    if (is_back || link == Link::kSure ||
        (link == Link::kAlike && other.frames_seen() >= kFramesOfASurePlace && same == nullptr &&
         !other.displaced_at))
      return true;
    other.displaced_at = other.displaced_at.value_or(index_);
    return false;
  });
}

void Linker::link_unread(const Unread& unread, std::shared_ptr<const Crop> crop, const Instant& now,
                         Link link) {
  Trail* best = nullptr;
  float most = 0;
  for (Trail& trail : trails_) {
    if (link == Link::kNone || trail.displaced_at) continue;
    const Corners& known = trail.outline();
    const bool is_same = (trail.symbol() != nullptr ? is_on : is_same_symbol)(known, unread.corners);
    const float fit = is_same                                 ? 2 + overlap_of(known, unread.corners)
                      : is_tail_of(known, unread, *now.frame) ? 1
                                                              : 0;
    if (fit > most) std::tie(best, most) = std::pair(&trail, fit);
  }
  Trail& trail = best != nullptr ? *best : trails_.emplace_back();
  trail.add(unread, std::move(crop), now);
  // Glare parts a symbol in each frame, but each time elsewhere.
  if (link != Link::kNone)
    gather_into(trail, [&](const Trail& other) {
      return other.symbol() == nullptr && is_same_symbol(other.outline(), trail.outline());
    });
}

void Linker::end(Trail trail) {
  const std::int64_t last = trail.last_seen();
  ended_.emplace(last, std::move(trail).end());
}

void Linker::end_trails(const FrameResult& frame, Link link) {
  for (auto trail = trails_.begin(); trail != trails_.end();) {
    const std::int64_t unseen = index_ - trail->last_seen();
    if (link != Link::kNone && is_in_frame(centre_of(trail->outline()), frame)) ++trail->frames_in_view;
    const bool is_lost = (link == Link::kNone && (unseen > kLongestLost || trail->symbol() == nullptr)) ||
                         (trail->displaced_at && index_ - *trail->displaced_at >= kLongestLost);
    const bool has_ended = unseen > 0 && (is_lost || has_left(trail->outline(), frame) ||
                                          trail->moves_unseen() > kLongestUnseen || unseen > kLongestHidden);
    if (!has_ended) {
      ++trail;
      continue;
    }
    end(std::move(*trail));
    trail = trails_.erase(trail);
  }
}

void Linker::add_error(FrameResult frame) {
  frame.status = Status::kError;
  frame.symbols.clear();
  frame.unread.clear();
  ended_.emplace(index_, EndedPass{as_row(std::move(frame), 0)});
}

void Linker::release(std::vector<EndedPass>& ready) {
  std::int64_t open_from = std::numeric_limits<std::int64_t>::max();
  for (const Trail& trail : trails_) open_from = std::min(open_from, trail.last_seen());
  for (auto pass = ended_.begin(); pass != ended_.end() && pass->first <= open_from;
       pass = ended_.erase(pass))
    ready.push_back(std::move(pass->second));
}

void Linker::add(Observation observation, std::vector<EndedPass>& ready) {
  const FrameResult& frame = observation.frame;
  if (frame.status == Status::kError) {
    add_error(frame);
    return release(ready);
  }
  ++index_;
  // A film says itself where it is damaged.
  if (frame.detail.starts_with("damaged") && !frame.time) add_error(frame);
  if (!empty_row_)
    empty_row_ = as_row(
        {frame.file, frame.page, Status::kNoCode, frame.width, frame.height, {}, {}, {}, frame.time}, 0);
  empty_row_->pass->last = {frame.file, frame.page, frame.time};

  const Link link = move_on(motion_of(observation), frame);
  const Instant now = {&frame, index_, travel_};
  for (const Symbol& symbol : frame.symbols) link_read(symbol, now, link);
  for (std::size_t index = 0; index < frame.unread.size(); ++index)
    link_unread(frame.unread[index], std::move(observation.crops[index]), now, link);
  end_trails(frame, link);
  release(ready);
}

void Linker::finish(std::vector<EndedPass>& ready) {
  for (Trail& trail : std::exchange(trails_, {})) end(std::move(trail));
  release(ready);
  if (empty_row_) ready.push_back({std::move(*empty_row_)});
}

}  // namespace beltscan
