#pragma once

#include "batch/passes/segment.h"
#include "batch/passes/watcher.h"

namespace beltscan {

// Takes the chunks of one sequence in order, and finds its passes.
class SequenceFollower {
 public:
  explicit SequenceFollower(const DecodeOptions& options) : finder_(options.max_risk) {}

  // Appends the passes that are ready, and counts the frames.
  void add(Watched watched, std::vector<EndedPass>& ready, Totals& frames);
  void finish(std::vector<EndedPass>& ready) { finder_.finish(ready); }

  // The row to give if the sequence proves to have no symbol. There is none if it had no sound frame either.
  [[nodiscard]] const std::optional<FrameResult>& empty_row() const { return empty_row_; }
  // Returns nothing unless the sequence is a video. `own_time` is when its metadata say that it began.
  [[nodiscard]] std::optional<VideoEnds> ends(std::optional<double> own_time);

 private:
  PassFinder finder_;
  std::optional<FrameResult> empty_row_;
  Miniature first_picture_;
  Thumbnail last_;
};

}  // namespace beltscan
