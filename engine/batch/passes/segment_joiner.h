#pragma once

#include "batch/passes/segment.h"

namespace beltscan {

// Joins the passes of video files that continue each other. A file's rows are final only when the next file
// is known, so it holds one back.
class SegmentJoiner {
 public:
  // Takes the next sequence, and returns the one before it.
  std::optional<Segment> push(Segment segment);
  // Returns the last one.
  std::optional<Segment> flush();

  // Whether a video of this name might continue the one that is held.
  [[nodiscard]] bool may_continue(std::string_view name) const;

 private:
  std::optional<Segment> held_;
};

}  // namespace beltscan
