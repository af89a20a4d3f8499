#pragma once

#include "batch/history.h"
#include "batch/output_file.h"
#include "batch/run_file.h"

namespace beltscan {

// Where a run can go on from.
struct EarlierRun {
  RunHeader header;
  Checkpoint last;
  bool is_staged = false;        // `last` speaks of the stage
  std::int64_t whole_bytes = 0;  // of the run file, up to the end of `last`
};

// Completes or undoes what a crash left half done, and puts the records in `history`. Nothing if there is
// nothing to go on from. Throws UsageError if that run was another than `header` describes, or its results
// were edited.
std::optional<EarlierRun> take_up_earlier_run(const Destination& destination, const RunHeader& header,
                                              OutputFile& output, History& history);

// Throws UsageError unless the results at `path` are still those that `checkpoint` speaks of.
void require_unedited(const std::string& path, const Checkpoint& checkpoint, const Destination& destination);

}  // namespace beltscan
