#pragma once

#include "batch/history.h"
#include "batch/output_file.h"
#include "batch/run_file.h"

namespace beltscan {

// The state of an earlier run, from which this one can go on.
struct EarlierRun {
  RunHeader header;
  Checkpoint last;
  bool is_staged = false;        // whether `last` describes FILE.partial, and not FILE
  std::int64_t whole_bytes = 0;  // the length of the run file up to the end of `last`
};

// Completes or undoes what a crash left half done, and puts the earlier run's records in `history`. Returns
// nothing if there is no run to go on from. Throws UsageError if that run does not match `header`, or if its
// results were edited.
std::optional<EarlierRun> take_up_earlier_run(const Destination& destination, const RunHeader& header,
                                              OutputFile& output, History& history);

// Throws UsageError unless the results at `path` are still those that `checkpoint` describes.
void require_unedited(const std::string& path, const Checkpoint& checkpoint, const Destination& destination);

}  // namespace beltscan
