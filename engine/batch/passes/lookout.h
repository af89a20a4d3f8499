#pragma once

#include "batch/fuse/crop.h"
#include "batch/track/motion.h"
#include "batch/worker.h"

namespace beltscan {

// A frame, and what linking needs of its pixels.
struct Observation {
  FrameResult frame;
  std::optional<Motion> motion;  // since the frame before it, unless it is the first of its stretch
  Thumbnail thumbnail;           // of the first and the last of a stretch
  std::vector<std::shared_ptr<const Crop>> crops;  // one for each unread symbol, or null
};

// Watches a stretch of consecutive frames go through a worker.
class Lookout : public Worker::Observer {
 public:
  std::span<const Corners> before(Image& image) override;
  void after(const FrameResult& frame, Image* image) override;

  std::vector<Observation> finish();

 private:
  // A symbol that this stretch has read.
  struct Known {
    Corners outline;
    std::string raw;
    int reads;
    int age;  // frames in which the belt has moved since the last
  };

  void note_reads(const FrameResult& frame);
  [[nodiscard]] bool stands_beside_belt(const Corners& outline) const;
  [[nodiscard]] bool is_known(const Corners& outline) const;

  std::vector<Observation> observations_;
  std::optional<std::size_t> last_seen_;  // the last observation that had pixels
  Thumbnail previous_;
  Thumbnail present_;
  std::optional<Motion> motion_;
  Point usual_step_;
  std::vector<Known> known_;
  std::vector<Corners> followed_;
};

}  // namespace beltscan
