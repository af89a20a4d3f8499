#pragma once

#include "batch/track/scene.h"

namespace beltscan {

// Where a symbol was in one frame.
struct Waypoint {
  Instant when;
  Corners outline{};  // around all that is known of the symbol, also where this frame hid it
  Point velocity;     // in pixels a tick
  bool is_read = false;
};

// The way that a symbol took through the picture. A long path keeps only its start and its latest part.
struct Path {
  std::vector<Waypoint> points;
  float distance = 0;  // how far it went, less the jitter of outlines
  Point milestone;     // the place up to which the distance is counted

  void add(const Waypoint& point);
  // Takes in another path of the same symbol.
  void join(const Path& other);
  // Drops all but the waypoints that say how it began and how it ended.
  void keep_ends();

  [[nodiscard]] const Waypoint& first() const { return points.front(); }
  [[nodiscard]] const Waypoint& last() const { return points.back(); }
  // A track knows its own velocity only after a few frames.
  [[nodiscard]] Point first_velocity() const;
  // The step from its first place to its last, if it went there nearly straight, as on a belt.
  [[nodiscard]] std::optional<Point> passage() const;
  // Whether that step took it through more than half of the picture.
  [[nodiscard]] bool crosses(const Viewpoint& view) const;

  // The waypoint that is nearest in time.
  [[nodiscard]] const Waypoint& nearest_to(const Instant& when) const;
  // Where the symbol was or would be at that time, going by that waypoint.
  [[nodiscard]] Corners outline_at(const Instant& when) const { return outline_at(when, nearest_to(when)); }
  // The same, going by any one of its waypoints.
  [[nodiscard]] Corners outline_at(const Instant& when, const Waypoint& point) const;
};

}  // namespace beltscan
