#pragma once

#include "batch/lister.h"

namespace beltscan {

// Counts the files of earlier runs that are no longer among the inputs.
struct Gone {
  Totals totals;
  std::int64_t files = 0;
  std::string first_name;
};

// Adds to `plan` the records of files that this run did not find, each at the place where its file would be
// listed. The first `earlier` records of the history are those of earlier runs.
Gone keep_gone_records(std::deque<Reuse>& plan, History& history, History::Index earlier, SeenHolders holders,
                       const Batch& batch);

}  // namespace beltscan
