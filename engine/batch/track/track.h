#pragma once

#include "batch/fuse/views.h"
#include "batch/track/motion_model.h"
#include "batch/track/record.h"

namespace beltscan {

// Explains a sighting as the continuation of a track.
struct Link {
  Move move;
  Estimate reshaping;  // the logarithm of the growth, and the turn in radians
  float gain;          // the logarithm of the odds against its being a new symbol
  bool is_recognised;  // whether its text or its bars agree
};

// The sightings of one physical symbol so far, and where it is expected next.
class Track {
 public:
  Track(const Sighting& sighting, const FrameResult& frame, const Scene& scene);

  void predict(const Scene& scene);
  // Returns nothing if the sighting is more likely to be of another symbol.
  [[nodiscard]] std::optional<Link> link_to(const Sighting& sighting, const Scene& scene) const;
  void add(const Sighting& sighting, const Link& link, const FrameResult& frame, const Scene& scene);
  // Takes in a further unread sighting of the frame that was last added, if that lies on the same bars.
  bool take_part(const Sighting& sighting);
  // Takes in another track of the same symbol, or of a part of it.
  void absorb(Track other, bool is_part);

  [[nodiscard]] Corners expected_outline() const;
  [[nodiscard]] const Instant& last_seen() const { return record.path.last().when; }

  TrackRecord record;
  Views views;                   // for fusing, until a frame reads it
  BarProfile clearest_bars;      // the profile with the most edges
  bool is_lost = false;          // it takes no more sightings
  bool is_reunited = false;      // the earlier tracks of its text have been looked through
  bool has_sought_host = false;  // the tracks of which it may be a piece have been looked through

 private:
  [[nodiscard]] Corners reshaped_outline() const;
  [[nodiscard]] float cost_of_shape(const Corners& seen, bool is_read, Estimate& reshaping) const;
  [[nodiscard]] std::optional<BarMatch> match_bars_of(const Sighting& sighting, Interval shifts) const;
  [[nodiscard]] std::optional<Displacement> by_free_end(const Corners& seen, const Displacement& whole,
                                                        const Viewpoint& view) const;
  [[nodiscard]] std::optional<std::pair<Displacement, float>> by_bars(const Sighting& sighting,
                                                                      const Displacement& whole,
                                                                      float most_cost,
                                                                      const Scene& scene) const;
  void take_outline(const Corners& carried, const Corners& seen, bool is_read);
  void note(const Sighting& sighting, const FrameResult& frame, const Scene& scene);

  Corners outline_;  // around all that is known of it, where it was last seen
  // The bar profile of the last sighting, with position 0 at the centre of `outline_`.
  BarProfile bars_;
  Interval seen_span_;
  MotionModel motion_;
  KalmanFilter shape_;
  // Where the centre of `outline_` lies on the symbol, and how large the symbol is, both against the first
  // sighting.
  float position_ = 0;
  float scale_ = 1;
};

}  // namespace beltscan
