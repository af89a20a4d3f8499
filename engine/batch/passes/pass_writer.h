#pragma once

#include "batch/job.h"
#include "batch/passes/segment_joiner.h"

namespace beltscan {

// An earlier run's record of a sequence, which is still valid for this run.
struct ReusedSequence {
  Reuse reuse;
  Segment segment;
  std::string rows;  // as that run wrote them
};

// The last stage of finding passes. It gathers the rows of each sequence, joins the video files that continue
// each other, and gives each sequence to the consumer as one task.
class PassWriter {
 public:
  // A shard joins nothing, because the neighbours of its files are in other shards.
  PassWriter(const JobSetting& setting, const Job::Consumer& consume)
      : formatter_(setting.formatter), joins_(setting.batch->shard.count == 1), consume_(&consume) {}

  void reuse(ReusedSequence sequence);
  void begin(const ItemRecord& record);
  // `frames` counts those that were decoded since the last call.
  void add(std::vector<EndedPass> passes, const Totals& frames);
  void end(std::optional<FrameResult> empty_row, std::optional<VideoEnds> ends);
  // Call this after the last sequence, also if the run was stopped.
  void finish();

 private:
  void add(EndedPass pass, Task& task);
  void push(Segment segment, std::optional<ReusedSequence> reused);
  void write(Segment segment, const std::optional<ReusedSequence>& reused);

  std::optional<Formatter> formatter_;
  bool joins_;
  const Job::Consumer* consume_;
  SegmentJoiner joiner_;
  std::optional<ReusedSequence> held_reuse_;  // of the segment that the joiner holds
  Segment open_;
  bool is_showing_ = false;  // the open sequence's rows so far are final, and go to the callback at once
};

}  // namespace beltscan
