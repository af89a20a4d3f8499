#pragma once

#include <string>
#include <vector>

#include "beltscan/batch.h"

namespace beltscan {

// Joins the results of all the shards of one run, given in any order, into the bytes that a single run
// writes. Each part needs its run file beside it. An empty `output` is standard output. Throws UsageError for
// a part that is missing, unfinished, repeated, changed or from another run, and Error if the output cannot
// be written.
Totals merge_shards(const std::vector<std::string>& parts, const std::string& output);

}  // namespace beltscan
