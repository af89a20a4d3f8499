#include "batch/track/identity.h"

#include "core/numbers.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

// Ticks.
constexpr float kPatienceOnAConveyor = 40;
constexpr float kPatienceElsewhere = 300;
constexpr float kLongUnseen = 50;
constexpr float kFarthestGuess = 25;  // for which a path is extended

constexpr float kSlack = 12;              // pixels
constexpr std::size_t kTooFewToTell = 2;  // waypoints

// The way that a track shows the belt to go.
std::optional<Point> heading_of(const Path& earlier, const Path& later, const Viewpoint& view) {
  // The outline of a symbol that is longer than the frame grows as it goes, and so hardly moves.
  const bool went_with_belt =
      view.is_conveyor && dot(earlier.last().velocity, view.flow) > dot(view.flow, view.flow) / 2;
  if (went_with_belt && !earlier.passage()) return view.flow;
  if (earlier.points.size() > kTooFewToTell) return earlier.passage();
  if (length(view.flow) > 0) return view.flow;
  return earlier.passage() ? earlier.passage() : later.passage();
}

// A hand also moves a symbol straight for a while, but seldom right through the picture.
bool was_conveyed(const Path& earlier, const Path& later, Point way, const Viewpoint& view) {
  const float gained = dot(earlier.passage().value_or(Point{}) + later.passage().value_or(Point{}), way);
  const Corners expected = earlier.outline_at(later.first().when);
  const float behind = dot(centre_of(expected) - centre_of(later.first().outline), way);
  return !view.is_video || view.is_conveyor || std::max(gained, behind) > view.width_along(way) / 2 ||
         !view.shows(centre_of(expected));
}

bool may_have_turned(const Waypoint& end, const Waypoint& start) {
  constexpr float kAtOnce = 0.5F;  // radians
  constexpr float kEachTick = 0.1F;
  const bool is_over =
      !(end.is_read && start.is_read) && dot(axis_of(end.outline), axis_of(start.outline)) < 0;
  return std::abs(turn_between(end.outline, is_over ? upside_down(start.outline) : start.outline)) <=
         kAtOnce + kEachTick * start.when.ticks_since(end.when);
}

// With no text to go by, a track must begin in the other's shape: soon after it and near it, or else further
// down the belt from where that was hidden.
bool takes_up(const Waypoint& end, const Waypoint& start, const Viewpoint& view) {
  constexpr float kSameSize = 1.6F;
  constexpr float kLengthsEachTick = 0.08F;
  if (!may_have_turned(end, start) ||
      !within_factor(height_of(end.outline), height_of(start.outline), kSameSize))
    return false;
  const Point offset = centre_of(start.outline) - centre_of(end.outline);
  const float size = length_of(end.outline);
  if (view.is_conveyor && dot(offset, view.flow) > 0) return true;
  const float ticks = start.when.ticks_since(end.when);
  return ticks <= kFarthestGuess && within_factor(size, length_of(start.outline), kSameSize) &&
         length(offset) <= height_of(end.outline) / 2 + kLengthsEachTick * size * ticks;
}

// An add-on may stay in the frame after its symbol has left, or come in before it.
Corners with_addon(const Corners& outline, const Waypoint& nearest, const Symbol* symbol) {
  constexpr float kAddonReach = 68;  // modules
  if (symbol == nullptr || !traits_of(symbol->symbology).takes_addon()) return outline;
  const float modules = length_of(symbol->corners) / std::max(symbol->module_px, 0.1F);
  const Point reach = axis_of(outline) * (kAddonReach * length_of(outline) / std::max(modules, 1.F));
  // An outline from before the first read may be upside down.
  const Point back = nearest.is_read || dot(reach, axis_of(symbol->corners)) > 0 ? Point{} : reach;
  const Point forth = reach - back;
  return {outline[0] - back, outline[1] + forth, outline[2] + forth, outline[3] - back};
}

// `nearest` is the waypoint of `whole` to go by.
bool lies_on(const Waypoint& point, const TrackRecord& whole, const Waypoint& nearest) {
  if (std::abs(point.when.ticks_since(nearest.when)) > kFarthestGuess ||
      point.when.breaks != nearest.when.breaks)
    return false;
  const Corners outline = whole.path.outline_at(point.when, nearest);
  const float guessed = length(centre_of(outline) - centre_of(nearest.outline));
  const Axes axes = axes_of(outline);
  const Extent own = extent_in(axes, with_addon(outline, nearest, whole.tally.symbol()));
  const Extent other = extent_in(axes, point.outline);
  // A read that stands in for the symbol's own sighting may have any outline.
  const bool stands_in = point.is_read && point.when.frame != nearest.when.frame;
  const float slack = kSlack / 2 + guessed / 4 + (stands_in ? own.bar_extent.size() : 0);
  return own.bar_extent.widened(slack).overlap(other.bar_extent) >
             std::min(own.bar_extent.size(), other.bar_extent.size()) / 2 &&
         own.span.widened(slack).overlap(other.span) > std::min(own.span.size(), other.span.size()) / 3 &&
         (point.is_read || other.bar_extent.size() < 3 * own.bar_extent.size() + slack);
}

bool lies_on(const Waypoint& point, const TrackRecord& whole) {
  return lies_on(point, whole, whole.path.nearest_to(point.when));
}

// A symbol shows on both sides of something narrow that hides it, so its front may begin a new track before
// the old one has ended. The last scraps of the old one say little of where the symbol is.
bool is_its_front(const TrackRecord& earlier, const Path& later) {
  const std::vector<Waypoint>& points = earlier.path.points;
  const Waypoint& start = later.first();
  const auto shared = std::ranges::find_if(
      points, [&](const Waypoint& point) { return point.when.frame >= start.when.frame; });
  return shared != points.begin() && !start.is_read && later.last().when.frame > points.back().when.frame &&
         std::ranges::none_of(shared, points.end(), &Waypoint::is_read) &&
         lies_on(start, earlier, shared[-1]);
}

// A symbol of another text in the same place is a misreading if the first is read there before and after it.
// At the start or the end of a track, it may instead be the next parcel before a triggered camera.
bool misreads(const Waypoint& point, const TrackRecord& part, const TrackRecord& whole,
              const Viewpoint& view) {
  constexpr std::int64_t kNear = 3;  // frames
  constexpr int kSurePlace = 3;      // reads
  const auto is_read_within = [&](std::int64_t from, std::int64_t to) {
    return std::ranges::any_of(whole.path.points, [&](const Waypoint& one) {
      return one.is_read && one.when.frame >= point.when.frame + from &&
             one.when.frame <= point.when.frame + to;
    });
  };
  const Corners outline = whole.path.outline_at(point.when);
  if (is_read_within(0, 0) || !contains(outline, centre_of(point.outline))) return false;
  if (is_read_within(-kNear, -1) && is_read_within(1, kNear)) return true;
  const bool is_during =
      point.when.frame > whole.tally.first_frame && point.when.frame < whole.tally.last_frame;
  return part.tally.pass.frames_read == 1 && whole.tally.pass.frames_read >= kSurePlace &&
         (is_during || (is_read_within(-kNear, kNear) && (view.is_video || whole.path.passage())));
}

bool are_read_in_turn(const Path& earlier, const Path& later) {
  const auto first_read = std::ranges::find_if(later.points, &Waypoint::is_read);
  return first_read != later.points.end() && earlier.first().when.frame < later.first().when.frame &&
         std::ranges::none_of(earlier.points, [&](const Waypoint& point) {
           return point.is_read && point.when.frame >= first_read->when.frame;
         });
}

}  // namespace

bool must_be_another(const Path& earlier, const Path& later, const Viewpoint& view) {
  const auto heading = heading_of(earlier, later, view);
  const Waypoint& end = earlier.last();
  const Waypoint& start = later.first();
  if (!heading || !was_conveyed(earlier, later, unit(*heading), view)) return false;
  const Point way = unit(*heading);
  // The later one must go the same way, unless the belt is beyond doubt and it has not gone any other.
  const Point passage = later.passage().value_or(Point{});
  const bool goes_along = dot(passage, way) > length(passage) / 2;
  const bool goes_elsewhere = !goes_along && length(passage) > length_of(later.last().outline) / 2;
  const bool is_belt = view.is_conveyor || earlier.crosses(view) || later.points.size() <= kTooFewToTell;
  if (goes_elsewhere || !(goes_along || is_belt)) return false;

  const float slack = kSlack + length(end.velocity) / 4 + (end.is_read ? 0 : length_of(end.outline) / 3) +
                      std::abs(length_of(end.outline) - length_of(start.outline)) / 2;
  const Point offset = centre_of(start.outline) - centre_of(end.outline);
  const float ahead = dot(offset, way);
  const float travel = dot(start.when.travel_since(end.when), way);
  const float expected = std::min(travel, dot(end.velocity, way) * start.when.ticks_since(end.when));
  return ahead < (expected > 0 ? 0.3F : 1.5F) * expected - slack ||
         std::abs(cross(way, offset)) > slack + (std::abs(ahead) + height_of(end.outline)) / 2;
}

float patience_for(const Path& path, const Viewpoint& view) {
  const bool is_conveyed = view.is_conveyor && (path.passage() || path.points.size() <= kTooFewToTell);
  return is_conveyed ? kPatienceOnAConveyor : kPatienceElsewhere;
}

std::optional<float> distance_if_one(const TrackRecord& earlier, const TrackRecord& later,
                                     const Viewpoint& view) {
  const Waypoint& end = earlier.path.last();
  const Waypoint& start = later.path.first();
  const bool are_read = later.tally.symbol() != nullptr && earlier.tally.symbol() != nullptr;
  if (are_read && !earlier.tally.reads_as(*later.tally.symbol())) return std::nullopt;
  const auto is_one = [&] {
    if (start.when.frame <= end.when.frame && is_its_front(earlier, later.path)) return true;
    // Under a hand, a track may have strayed onto the background while another took up its symbol.
    if (start.when.frame <= end.when.frame)
      return are_read && view.is_video && !view.is_conveyor && !earlier.path.passage() &&
             are_read_in_turn(earlier.path, later.path);
    const float ticks = start.when.ticks_since(end.when);
    if (start.when.breaks != end.when.breaks || ticks > patience_for(earlier.path, view)) return false;
    const bool is_sure_of_angle = end.is_read && start.is_read && (view.is_conveyor || !view.is_video);
    if (is_sure_of_angle && !may_have_turned(end, start)) return false;
    if (view.is_line_scan) return lies_on(start, earlier);
    if (ticks <= 1 && lies_on(start, earlier)) return true;
    return !must_be_another(earlier.path, later.path, view) &&
           (are_read || lies_on(start, earlier) || lies_on(end, later) || takes_up(end, start, view));
  };
  if (!is_one()) return std::nullopt;
  return length(centre_of(start.outline) - centre_of(earlier.path.outline_at(start.when)));
}

Doubt doubt_between(const Path& earlier, const Path& later, const Viewpoint& view, bool are_one) {
  constexpr std::int64_t kAtTheGap = 3;  // frames
  const Instant& end = earlier.last().when;
  const Instant& start = later.first().when;
  if (start.frame <= end.frame) return Doubt::kNone;
  if (start.gaps > end.gaps && (are_one || start.frame - end.frame <= kAtTheGap)) return Doubt::kGap;
  return are_one && start.ticks_since(end) > kLongUnseen && (view.is_video || earlier.passage())
             ? Doubt::kUnseen
             : Doubt::kNone;
}

bool rides_on(const TrackRecord& part, const TrackRecord& whole, const Viewpoint& view) {
  const auto weight = [](const Tally& tally) {
    return std::pair(tally.pass.frames_read, tally.pass.frames_seen);
  };
  const Symbol* symbol = part.tally.symbol();
  // Tracks of one text that follow each other are for distance_if_one.
  const bool is_other_text = symbol != nullptr && !whole.tally.reads_as(*symbol);
  const bool is_apart =
      part.tally.first_frame > whole.tally.last_frame || part.tally.last_frame < whole.tally.first_frame;
  if (weight(part.tally) > weight(whole.tally) || (symbol != nullptr && !is_other_text && is_apart))
    return false;
  int tried = 0;
  int on_it = 0;
  for (const Waypoint& point : part.path.points) {
    if (is_other_text && !point.is_read) continue;
    ++tried;
    on_it += (is_other_text ? misreads(point, part, whole, view) : lies_on(point, whole)) ? 1 : 0;
  }
  return 2 * on_it > tried;
}

}  // namespace beltscan
