#include "batch/track/pass_finder.h"

#include "batch/track/identity.h"

namespace beltscan {
namespace {

constexpr int kReadsToShowItsWay = 8;
constexpr std::int64_t kLongestWait = 3000;  // frames; the rows of later passes wait too

// Blur keeps a symbol from being read, and so may a hand's jerk from being followed, but its bars remain.
bool have_like_bars(const Track& a, const Track& b) {
  constexpr float kLikeBars = 0.7F;
  const auto size = [](const BarProfile& bars) { return bars.step * static_cast<float>(bars.slopes.size()); };
  const BarProfile& known = a.clearest_bars;
  const BarProfile& seen = b.clearest_bars;
  if (known.slopes.empty() || seen.slopes.empty()) return false;
  const Interval shifts = Interval{}.widened(size(seen) / 8);
  const Interval scales = {0.94F * size(seen) / size(known), 1.06F * size(seen) / size(known)};
  return match_bars(known, seen, shifts, scales).correlation >= kLikeBars ||
         match_bars(known.reversed(), seen, shifts, scales).correlation >= kLikeBars;
}

}  // namespace

void PassFinder::add_error(FrameResult frame) {
  const Pass::Frame own = {frame.file, frame.page, frame.time};
  frame.status = Status::kError;
  frame.pass = {own, own, 0, 0};
  errors_.emplace_back(scene().now().frame, std::move(frame));
}

// Gives a track that was read the earlier one of its text that it continues, if there is one.
void PassFinder::reunite(Place later) {
  std::list<Track>& tracks = tracker_.tracks();
  const Viewpoint& view = scene().viewpoint();
  TrackRecord& record = later->record;
  later->is_reunited = true;
  auto nearest = tracks.end();
  float least = std::numeric_limits<float>::max();
  Doubt doubt = Doubt::kNone;
  for (auto earlier = tracks.begin(); earlier != tracks.end(); ++earlier) {
    if (!earlier->record.tally.reads_as(*record.tally.symbol())) continue;
    const auto distance = distance_if_one(earlier->record, record, view);
    if (distance && *distance < least) std::tie(nearest, least) = std::pair(earlier, *distance);
    if (doubt == Doubt::kNone) doubt = doubt_between(earlier->record.path, record.path, view, false);
  }
  if (nearest != tracks.end()) {
    doubt = doubt_between(nearest->record.path, record.path, view, true);
    later->absorb(std::move(*nearest), false);
    tracks.erase(nearest);
  }
  if (doubt != Doubt::kNone) record.tally.doubt = doubt;
}

// Joins a lost track to another, of which it was only a piece. Returns false if there is none. Similar bars
// alone count only at the last chance, when the other tracks have shown where they go.
bool PassFinder::give_to_host(Place part, bool is_last_chance) {
  std::list<Track>& tracks = tracker_.tracks();
  const Viewpoint& view = scene().viewpoint();
  const TrackRecord& own = part->record;
  const auto is_ridden = [&](const Track& other) { return rides_on(own, other.record, view); };
  const auto is_continued = [&](const Track& other) {
    return distance_if_one(own, other.record, view) || distance_if_one(other.record, own, view);
  };
  const auto is_alike = [&](const Track& other) {
    const auto may_lead_to = [&](const TrackRecord& earlier, const TrackRecord& later) {
      return earlier.tally.last_frame < later.tally.first_frame &&
             !must_be_another(earlier.path, later.path, view);
    };
    return is_last_chance && view.is_video && !view.is_conveyor &&
           (may_lead_to(own, other.record) || may_lead_to(other.record, own)) && have_like_bars(*part, other);
  };
  const auto find = [&](const auto& test) {
    return std::ranges::find_if(tracks, [&](const Track& other) { return &other != &*part && test(other); });
  };
  auto host = find(is_ridden);
  const bool rides = host != tracks.end();
  if (!rides && own.tally.symbol() == nullptr) {
    // Pieces may add up to a symbol that no frame read, but background adds nothing to one that was.
    const bool is_background = own.is_background(view);
    host = find([&](const Track& other) {
      return (!is_background || other.record.tally.symbol() == nullptr) &&
             (is_continued(other) || is_alike(other));
    });
  }
  if (host == tracks.end()) return false;
  const bool is_small = 2 * length_of(own.path.last().outline) < length_of(host->record.path.last().outline);
  host->absorb(std::move(*part), rides && (is_small || own.tally.symbol() != nullptr));
  tracks.erase(part);
  return true;
}

void PassFinder::join_tracks() {
  std::list<Track>& tracks = tracker_.tracks();
  for (auto track = tracks.begin(); track != tracks.end(); ++track) {
    const int reads = track->record.tally.pass.frames_read;
    if (!track->is_reunited && reads >= (track->is_lost ? 1 : kReadsToShowItsWay)) reunite(track);
  }
  for (auto next = tracks.begin(); next != tracks.end();) {
    const auto track = next++;
    if (track->is_lost && !std::exchange(track->has_sought_host, true)) give_to_host(track, false);
  }
}

// Whether no track can take it up any more, not even one that has begun and is yet to show its way.
bool PassFinder::has_waited(const Track& track) {
  const Instant& now = scene().now();
  const Instant& last = track.last_seen();
  if (!track.is_lost) return false;
  if (now.frame - last.frame > kLongestWait) return true;
  const float patience = patience_for(track.record.path, scene().viewpoint());
  const auto is_in_time = [&](const Instant& when) {
    return when.ticks_since(last) <= patience && when.breaks == last.breaks;
  };
  return !is_in_time(now) && std::ranges::none_of(tracker_.tracks(), [&](const Track& other) {
    const Instant& first = other.record.path.first().when;
    return !other.is_lost && !other.is_reunited && first.frame > last.frame && is_in_time(first) &&
           now.ticks_since(first) <= patience;
  });
}

EndedPass PassFinder::end(Track track) {
  const Viewpoint& view = scene().viewpoint();
  const Path& path = track.record.path;
  EndedPass pass;
  pass.view = view;
  pass.is_at_start = path.first().when.tick <= patience_for(path, view);
  pass.is_at_end = !has_waited(track) && view.shows(path.outline_at(scene().now()));
  if (!track.record.is_only_spared) pass.views = std::move(track.views);
  track.record.tally.max_risk = max_risk_;
  pass.track = std::move(track.record);
  return pass;
}

void PassFinder::release(std::vector<EndedPass>& ready, bool is_over) {
  std::list<Track>& tracks = tracker_.tracks();
  const auto last_frame = [](const Track& track) { return track.record.tally.last_frame; };
  while (!tracks.empty() || !errors_.empty()) {
    const auto oldest = std::ranges::min_element(tracks, {}, last_frame);
    if (!errors_.empty() && (tracks.empty() || errors_.front().first <= last_frame(*oldest))) {
      ready.push_back({std::move(errors_.front().second)});
      errors_.pop_front();
    } else if (!is_over && !has_waited(*oldest)) {
      return;
    } else if (!give_to_host(oldest, true)) {
      Track track = std::move(*oldest);
      tracks.erase(oldest);
      ready.push_back(end(std::move(track)));
    }
  }
}

void PassFinder::add(const Observation& observation, std::vector<EndedPass>& ready) {
  const FrameResult& frame = observation.frame;
  if (frame.status == Status::kError) {
    tracker_.scene().skip_frame();
    add_error(frame);
  } else {
    tracker_.advance(observation);
    tracker_.observe(observation);
    // A video says itself where it is damaged.
    if (frame.detail.starts_with("damaged") && !frame.time) add_error(frame);
    join_tracks();
  }
  release(ready, false);
}

void PassFinder::finish(std::vector<EndedPass>& ready) {
  for (Track& track : tracker_.tracks()) track.is_lost = true;
  join_tracks();
  release(ready, true);
}

}  // namespace beltscan
