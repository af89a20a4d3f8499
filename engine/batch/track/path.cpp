#include "batch/track/path.h"

#include <utility>

namespace beltscan {
namespace {

constexpr std::size_t kFirstPoints = 8;
constexpr std::size_t kMostPoints = 128;
constexpr float kJitter = 24;      // pixels
constexpr float kStraight = 0.8F;  // the share of its distance that a passage gains

std::int64_t frame_of(const Waypoint& point) {
  return point.when.frame;
}

void thin(std::vector<Waypoint>& points) {
  if (points.size() > kMostPoints)
    points.erase(points.begin() + kFirstPoints, points.end() - kMostPoints * 3 / 4);
}

}  // namespace

void Path::add(const Waypoint& point) {
  const Point centre = centre_of(point.outline);
  if (points.empty()) milestone = centre;
  if (length(centre - milestone) > kJitter) distance += length(centre - std::exchange(milestone, centre));
  points.push_back(point);
  thin(points);
}

void Path::join(const Path& other) {
  const auto precedes = [](const Path& a, const Path& b) { return frame_of(a.last()) < frame_of(b.first()); };
  const auto step_between = [](const Path& a, const Path& b) {
    return length(centre_of(b.first().outline) - a.milestone);
  };
  if (precedes(other, *this)) {
    distance += other.distance + step_between(other, *this);
  } else if (precedes(*this, other)) {
    distance += other.distance + step_between(*this, other);
    milestone = other.milestone;
  } else {
    distance = std::max(distance, other.distance);
  }
  const auto before = std::ranges::lower_bound(other.points, frame_of(first()), {}, frame_of);
  const auto after = std::ranges::upper_bound(other.points, frame_of(last()), {}, frame_of);
  points.insert(points.begin(), other.points.begin(), before);
  points.insert(points.end(), after, other.points.end());
  thin(points);
}

void Path::keep_ends() {
  constexpr std::size_t kAtTheStart = 3;
  if (points.size() > kAtTheStart + 1) points.erase(points.begin() + kAtTheStart, points.end() - 1);
}

Point Path::first_velocity() const {
  return points[std::min<std::size_t>(2, points.size() - 1)].velocity;
}

std::optional<Point> Path::passage() const {
  const Point gained = centre_of(last().outline) - centre_of(first().outline);
  return length(gained) > std::max(kJitter, kStraight * distance) ? std::optional(gained) : std::nullopt;
}

bool Path::crosses(const Viewpoint& view) const {
  const Point gained = passage().value_or(Point{});
  return length(gained) > view.width_along(gained) / 2;
}

const Waypoint& Path::nearest_to(const Instant& when) const {
  const auto after = std::ranges::lower_bound(points, when.frame, {}, frame_of);
  if (after == points.begin()) return first();
  const Waypoint& before = *std::prev(after);
  return after == points.end() || when.frame - frame_of(before) <= frame_of(*after) - when.frame ? before
                                                                                                 : *after;
}

Corners Path::outline_at(const Instant& when, const Waypoint& point) const {
  const Point velocity = &point == &first() ? first_velocity() : point.velocity;
  return moved(point.outline, velocity * when.ticks_since(point.when));
}

}  // namespace beltscan
