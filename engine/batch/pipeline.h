#pragma once

#include "batch/job.h"

namespace beltscan {

// Throws UsageError for a batch that cannot run.
void check_batch(const Batch& batch);

// Lists items serially, and reads, decodes and formats them in parallel.
std::unique_ptr<Job> frame_job(const JobSetting& setting);

}  // namespace beltscan
