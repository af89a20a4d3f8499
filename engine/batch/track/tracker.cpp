#include "batch/track/tracker.h"

#include "batch/track/assignment.h"

namespace beltscan {
namespace {

// How many ticks a track goes on without a sighting. One that was seen only a few times gets fewer.
constexpr float kLongestCoast = 25;
constexpr float kCoastForEachSighting = 4;
constexpr std::int64_t kLongestStill = 3000;  // frames
constexpr std::int64_t kMostBreaks = 2;

}  // namespace

void Tracker::advance(const Observation& observation) {
  scene_.advance(observation);
  for (Track& track : tracks_) {
    if (track.is_lost) continue;
    track.predict(scene_);
    // After a gap in the recording, a symbol that was on its way is not waiting where it was.
    if (scene_.now().gaps > track.last_seen().gaps)
      track.is_lost = !scene_.viewpoint().shows(track.expected_outline());
  }
}

void Tracker::link(const Observation& observation, bool are_read) {
  const std::int64_t now = scene_.now().frame;
  std::vector<Track*> open;
  for (Track& track : tracks_) {
    if (!track.is_lost && track.last_seen().frame < now) open.push_back(&track);
  }
  const std::vector<Sighting>& sightings = observation.sightings;
  std::vector<Pairing> pairs;
  std::vector<Link> links;
  for (std::size_t row = 0; row < sightings.size(); ++row) {
    for (std::size_t column = 0; sightings[row].symbol.has_value() == are_read && column < open.size();
         ++column) {
      const auto link = open[column]->link_to(sightings[row], scene_);
      if (!link) continue;
      pairs.push_back({row, column, link->gain});
      links.push_back(*link);
    }
  }
  const std::vector<std::size_t> chosen = assign(pairs);
  std::vector<Point> steps;
  for (const std::size_t index : chosen) {
    const bool is_measured =
        links[index].is_recognised && open[pairs[index].column]->last_seen().frame + 1 == now;
    if (is_measured) steps.push_back(links[index].move.step.mean);
  }
  scene_.learn(steps);
  std::vector<bool> is_linked(sightings.size());
  for (const std::size_t index : chosen) {
    open[pairs[index].column]->add(sightings[pairs[index].row], links[index], observation.frame, scene_);
    is_linked[pairs[index].row] = true;
  }
  for (std::size_t row = 0; row < sightings.size(); ++row) {
    if (is_linked[row] || sightings[row].symbol.has_value() != are_read) continue;
    // Glare parts a symbol, in each frame at another place.
    const auto takes_it = [&](Track& track) {
      return track.last_seen().frame == now && track.take_part(sightings[row]);
    };
    if (are_read || std::ranges::none_of(tracks_, takes_it))
      tracks_.emplace_back(sightings[row], observation.frame, scene_);
  }
}

void Tracker::mark_lost() {
  const Instant& now = scene_.now();
  for (Track& track : tracks_) {
    const Instant& last = track.last_seen();
    if (track.is_lost || last.frame == now.frame) continue;
    const Corners outline = track.expected_outline();
    if (now.breaks == last.breaks && scene_.viewpoint().shows(centre_of(outline)))
      ++track.record.frames_in_view;
    const float coast = std::min(
        kLongestCoast, kCoastForEachSighting * static_cast<float>(track.record.tally.pass.frames_seen));
    track.is_lost = !scene_.viewpoint().shows(outline) || now.ticks_since(last) > coast ||
                    now.frame - last.frame > kLongestStill || now.breaks - last.breaks >= kMostBreaks;
  }
}

void Tracker::observe(const Observation& observation) {
  // Reads come first, so that they can say how the belt has moved.
  link(observation, true);
  link(observation, false);
  mark_lost();
}

}  // namespace beltscan
