#pragma once

#include <list>
#include <map>

#include "batch/passes/trail.h"

namespace beltscan {

// Joins the sightings of one sequence into passes, by where the belt has carried each. Texts do not tell
// symbols apart: twins have the same, and unread ones have none.
class Linker {
 public:
  // Frames come in order. Appends the rows that are ready, in the order of their last frames.
  void add(Observation observation, std::vector<EndedPass>& ready);
  // After the last frame. It ends with a no-code row, which is for a sequence that proves to have no pass.
  void finish(std::vector<EndedPass>& ready);

 private:
  // How well it is known that this frame follows on from the last.
  enum class Link : std::uint8_t {
    kNone,
    kAlike,  // it looks so, but so might the next parcel before a triggered camera
    kSure,
  };

  Motion motion_of(Observation& observation);
  Link move_on(Motion motion, const FrameResult& frame);
  [[nodiscard]] std::optional<Point> step_by_texts(const FrameResult& frame) const;
  Trail* trail_of_same_text(const Symbol& symbol, Link link);
  void link_read(const Symbol& symbol, const Instant& now, Link link);
  void link_unread(const Unread& unread, std::shared_ptr<const Crop> crop, const Instant& now, Link link);
  template <typename IsPart>
  void gather_into(Trail& trail, const IsPart& is_part);
  void end_trails(const FrameResult& frame, Link link);
  void end(Trail trail);
  void add_error(FrameResult frame);
  void release(std::vector<EndedPass>& ready);

  std::list<Trail> trails_;
  std::multimap<std::int64_t, EndedPass> ended_;  // by their last frames
  std::int64_t index_ = -1;
  Thumbnail previous_;
  Travel travel_;
  std::optional<Point> usual_step_;                             // the last that was not nothing
  std::int64_t last_steady_ = std::numeric_limits<int>::min();  // the last frame with such a step
  std::optional<FrameResult> empty_row_;
};

}  // namespace beltscan
