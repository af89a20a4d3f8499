#pragma once

#include "batch/output_file.h"
#include "batch/run_file.h"

namespace beltscan {

// Rewrites a run file of version 1 in the present format, with records that are worked out from its results.
// Their files are taken to be unchanged, except for an input that has another size in `now`. Returns false if
// there is nothing to go on from. Throws UsageError.
bool upgrade_run_file(RunFileReader& reader, const RunHeader& now, const Destination& destination,
                      OutputFile& output);

}  // namespace beltscan
