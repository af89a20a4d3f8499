#pragma once

#include "batch/job.h"

namespace beltscan {

// The job that finds a batch's passes. Its items are whole sequences. Its totals count rows, except that
// `frames` and `damaged` count frames.
std::unique_ptr<Job> pass_job(const JobSetting& setting);

}  // namespace beltscan
