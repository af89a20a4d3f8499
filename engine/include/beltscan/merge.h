#pragma once

#include <string>
#include <vector>

#include "beltscan/batch.h"

namespace beltscan {

// Joins the results of all the shards of one run into the bytes that a single run writes, and returns their
// totals. `parts` names the shards' results files in any order, and each needs its run file beside it. An
// empty `output` is standard output.
//
// Throws UsageError if a part is missing, unfinished, repeated, changed or from another run, and Error if the
// output cannot be written. Threads may call it at once, for different outputs.
Totals merge_shards(const std::vector<std::string>& parts, const std::string& output);

}  // namespace beltscan
