#pragma once

#include <optional>

#include "batch/fuse/mosaic.h"
#include "batch/passes/lookout.h"

namespace beltscan {

// How far a belt has gone, which outgrows a float.
struct Travel {
  double x = 0;
  double y = 0;

  [[nodiscard]] Point since(const Travel& earlier) const {
    return {static_cast<float>(x - earlier.x), static_cast<float>(y - earlier.y)};
  }
};

// A frame in its sequence.
struct Instant {
  const FrameResult* frame;
  std::int64_t index;
  Travel travel;
};

// A pass that has ended. If no frame read it, its views may.
struct EndedPass {
  FrameResult row;
  std::vector<View> views{};  // with their travel since the row's frame
  bool is_fleeting =
      false;  // so few of the frames that showed its place took it for a symbol that it may be none
};

// The sightings of one physical symbol so far.
class Trail {
 public:
  void add(const Symbol& symbol, const Instant& now);
  void add(const Unread& unread, std::shared_ptr<const Crop> crop, const Instant& now);
  // Of the same symbol.
  void absorb(Trail other);

  void move(Point step);

  // Null until it is read.
  [[nodiscard]] const Symbol* symbol() const {
    return best_.symbols.empty() ? nullptr : best_.symbols.data();
  }
  [[nodiscard]] bool reads_as(const Symbol& symbol) const;
  [[nodiscard]] const Corners& outline() const { return outline_; }
  [[nodiscard]] std::int64_t last_seen() const { return last_seen_; }
  [[nodiscard]] std::int64_t last_read() const { return last_read_; }
  [[nodiscard]] int frames_seen() const { return pass_.frames_seen; }
  [[nodiscard]] int moves_unseen() const { return moves_unseen_; }
  [[nodiscard]] Point moved_since_read() const { return moved_since_read_; }

  // Whether it was last read in this very place in the picture, wherever the belt has gone since.
  [[nodiscard]] bool stands_at(const Corners& outline) const;

  EndedPass end() &&;

  int frames_in_view = 0;
  std::optional<std::int64_t> displaced_at;  // the frame in which another symbol took its place

 private:
  struct Kept {
    std::shared_ptr<const Crop> crop;
    Travel travel;
    std::int64_t index;
  };

  void note_sighting(const Instant& now);
  void take_as_best(const Instant& now, float worth);
  void note_text(const Symbol& symbol);
  void widen_to(const Corners& outline);
  void thin_views();

  Corners outline_{};  // in the present frame
  Point drift_;        // for each step, beyond the belt's: a tall parcel moves faster in the picture
  Point moved_since_read_;
  Point last_place_;
  bool is_fixed_ = false;  // it is beside the belt
  int moves_since_read_ = 0;
  int moves_unseen_ = 0;
  Pass pass_;
  std::int64_t first_seen_ = -1;
  std::int64_t last_seen_ = -1;
  std::int64_t last_read_ = -1;
  FrameResult best_;
  Travel best_travel_;
  float best_worth_ = -1;
  std::vector<std::pair<Symbology, std::string>> texts_;
  std::array<float, static_cast<std::size_t>(Reason::kPrintFault) + 1> reasons_{};
  std::vector<Kept> views_;
};

}  // namespace beltscan
