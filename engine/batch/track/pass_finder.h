#pragma once

#include "batch/track/tracker.h"

namespace beltscan {

// A track that has ended for good, or else a row that stands for no symbol.
struct EndedPass {
  FrameResult row{};  // an error row, if there is no track
  std::optional<TrackRecord> track{};
  Views views{};
  Viewpoint view{};  // what was known of the camera's view by then
  // Whether it is so near to the start or the end of its sequence that it may go on in another file.
  bool is_at_start = false;
  bool is_at_end = false;
};

// Turns the frames of one sequence into passes: it tracks the symbols, joins the tracks that prove to be of
// one symbol, and gives them in the order of their last frames.
class PassFinder {
 public:
  explicit PassFinder(float max_risk = DecodeOptions::kDefaultMaxRisk) : max_risk_(max_risk) {}

  // Frames come in order. Appends the passes that are ready.
  void add(const Observation& observation, std::vector<EndedPass>& ready);
  // Call this after the last frame.
  void finish(std::vector<EndedPass>& ready);

  [[nodiscard]] const Scene& scene() { return tracker_.scene(); }

 private:
  using Place = std::list<Track>::iterator;

  void add_error(FrameResult frame);
  void reunite(Place later);
  bool give_to_host(Place part, bool is_last_chance);
  void join_tracks();
  [[nodiscard]] bool has_waited(const Track& track);
  [[nodiscard]] EndedPass end(Track track);
  void release(std::vector<EndedPass>& ready, bool is_over);

  float max_risk_;
  Tracker tracker_;
  std::deque<std::pair<std::int64_t, FrameResult>> errors_;  // each with the number of the frame before it
};

}  // namespace beltscan
