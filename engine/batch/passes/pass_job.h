#pragma once

#include "batch/job.h"

namespace beltscan {

// Gives a batch's passes. Its items are whole sequences, and its totals count rows, except that `frames` and
// `damaged` count frames.
std::unique_ptr<Job> pass_job(const JobSetting& setting);

}  // namespace beltscan
