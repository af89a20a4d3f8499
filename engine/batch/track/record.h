#pragma once

#include "batch/track/path.h"
#include "batch/track/tally.h"

namespace beltscan {

// What is kept of a track when it has ended.
struct TrackRecord {
  Tally tally;
  Path path;
  int frames_in_view = 0;      // those in which it was seen, or should have been
  int edges = -1;              // the most that a scanline through it crossed; -1 if no pixels were at hand
  bool is_only_spared = true;  // whether every sighting of it was spared recovery

  // Takes in a record of the same symbol that came before or after it.
  void join(const TrackRecord& other);
  // Takes in a record that saw only a part of the symbol, and so says little of where it was.
  void join_part(const TrackRecord& other);

  // Whether it merely looked like bars, and so gets no row. A track can tell that better than a single frame.
  [[nodiscard]] bool is_background(const Viewpoint& view) const;
};

}  // namespace beltscan
