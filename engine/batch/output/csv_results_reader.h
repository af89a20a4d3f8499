#pragma once

#include "batch/output/results_reader.h"
#include "batch/text_file.h"

namespace beltscan {

// The part of read_results that reads CSV.
ResultsNotes read_csv_results(TextFile file, const StoredFrameCallback& on_frame, const LooseSearch* search);

}  // namespace beltscan
