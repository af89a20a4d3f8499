#pragma once

#include <list>

#include "batch/track/track.h"

namespace beltscan {

// Tracking by detection: each symbol has its own motion, and each frame has one optimal assignment of its
// sightings to the tracks.
class Tracker {
 public:
  // Goes on to a frame. Its sightings need not be known yet.
  void advance(const Observation& observation);
  // Takes in the sightings of that frame. A track that can no longer be continued is marked as lost.
  void observe(const Observation& observation);

  [[nodiscard]] Scene& scene() { return scene_; }
  // The tracks in the order of their beginnings. The caller takes out those that are lost.
  [[nodiscard]] std::list<Track>& tracks() { return tracks_; }

 private:
  // Links the sightings that were read, or those that were not, and starts tracks for the rest of them.
  void link(const Observation& observation, bool are_read);
  void mark_lost();

  Scene scene_;
  std::list<Track> tracks_;
};

}  // namespace beltscan
