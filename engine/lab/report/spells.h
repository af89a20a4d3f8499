#pragma once

#include "lab/report/frame_table.h"

// Stretches of a night in which a camera saw nothing or sent nothing, for far longer than its own habits
// explain.
namespace beltscan {

// When something happened on any camera, to tell one camera's silence from a break that all take.
class Activity {
 public:
  Activity(const FrameTable& table, bool (*counts)(const FrameRow&));

  // For how many seconds between `from` and `to` the cameras but one were busy, at their usual pace. That one
  // has `own` events in all, and none in between. Nothing if the others have none at all.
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

// From one second to another. `arrivals` counts every frame, and these have times.
std::vector<std::pair<std::int64_t, std::int64_t>> find_gaps(std::span<const FrameRow> frames,
                                                             const Activity& arrivals);

}  // namespace beltscan
