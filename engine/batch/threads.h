#pragma once

#include <functional>

namespace beltscan {

// Returns `asked`, or for 0 the number of cores that the process may use. Throws UsageError for a number that
// is out of range.
int thread_count(int asked);

// Runs `work`, whose TBB algorithms then use `threads` threads, the caller's among them. Throws Error if they
// cannot be started.
void run_on_threads(int threads, const std::function<void()>& work);

}  // namespace beltscan
