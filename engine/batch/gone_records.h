#pragma once

#include "batch/lister.h"

namespace beltscan {

struct Gone {
  Totals totals;
  std::int64_t files = 0;
  std::string first_name;
};

// Adds to `plan`, each where its file would be listed, the records of files that this run did not find. The
// first `earlier` records of the history are those of earlier runs.
Gone keep_gone_records(std::deque<Reuse>& plan, History& history, History::Index earlier, SeenHolders holders,
                       const Batch& batch);

}  // namespace beltscan
