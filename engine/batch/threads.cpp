#include "batch/threads.h"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <optional>

#include "beltscan/error.h"

namespace beltscan {

int thread_count(int asked) {
  if (asked < 0 || asked > 1024) throw UsageError("the number of threads is from 1 to 1024");
  return asked > 0 ? asked : tbb::info::default_concurrency();
}

void run_on_threads(int threads, const std::function<void()>& work) {
  // More threads than cores help on slow storage, and TBB allows them only when told to.
  std::optional<tbb::global_control> allowance;
  if (threads > tbb::info::default_concurrency())
    allowance.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads).execute(work);
}

}  // namespace beltscan
