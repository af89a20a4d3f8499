#pragma once

#include "lab/report/frame_table.h"

// Finds the periods of a night in which a camera saw nothing or sent nothing, for far longer than its own
// habits explain.
namespace beltscan {

// Records when something happened on any camera, to tell one camera's silence from a break that all take.
class Activity {
 public:
  Activity(const FrameTable& table, bool (*counts)(const FrameRow&));

  // The seconds between `from` and `to` in which the other cameras were busy, going by their usual pace. The
  // camera in question has `own` events in all, and none in that time. Returns nothing if the others have no
  // events at all.
  [[nodiscard]] std::optional<double> busy_between(std::int64_t from, std::int64_t to,
                                                   std::int64_t own) const;

  // The first and the last second. There is at least one event.
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> span() const {
    return {seconds_.front(), seconds_.back()};
  }

 private:
  std::vector<std::int64_t> seconds_;
};

struct BlindSpell {
  const FrameRow* last_sighting;  // null if there was none before
  const FrameRow* first;
  const FrameRow* last;
  std::int64_t frames;
};

// `sightings` counts the frames that show a symbol. Damaged frames are passed over.
std::vector<BlindSpell> find_blind_spells(std::span<const FrameRow> frames, const Activity& sightings);

// Returns each gap's first and last second. `arrivals` counts every frame, and these frames must have times.
std::vector<std::pair<std::int64_t, std::int64_t>> find_gaps(std::span<const FrameRow> frames,
                                                             const Activity& arrivals);

}  // namespace beltscan
