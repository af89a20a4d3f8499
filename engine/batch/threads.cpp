#include "batch/threads.h"

#include <fmt/core.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <deque>
#include <thread>

#include "beltscan/error.h"

namespace beltscan {
namespace {

// A thread that takes on an arena's tasks for as long as it lives. TBB ends the process if it cannot start
// one of its own.
class Helper {
 public:
  explicit Helper(tbb::task_arena& arena)
      : never_run_(group_.defer([] {})), thread_([this, &arena] { help(arena); }) {}
  Helper(const Helper&) = delete;
  Helper& operator=(const Helper&) = delete;
  ~Helper() {
    never_run_ = {};
    thread_.join();
  }

 private:
  void help(tbb::task_arena& arena) {
    try {
      arena.execute([this] { group_.wait(); });
    } catch (const std::bad_alloc&) {
      return;  // the others do its share
    }
  }

  tbb::task_group group_;
  tbb::task_handle never_run_;  // the group waits for it
  std::thread thread_;
};

}  // namespace

int thread_count(int asked) {
  if (asked < 0 || asked > 1024) throw UsageError("the number of threads is from 1 to 1024");
  return asked > 0 ? asked : tbb::info::default_concurrency();
}

void run_on_threads(int threads, const std::function<void()>& work) {
  tbb::task_arena arena(threads, threads);
  arena.initialize();
  std::deque<Helper> helpers;
  try {
    while (std::ssize(helpers) + 1 < threads) helpers.emplace_back(arena);
  } catch (const std::system_error& error) {
    throw Error(fmt::format(
        "cannot start {} threads, only {}: {}; ask for fewer, or raise the limit on processes or memory",
        threads, helpers.size() + 1, error.code().message()));
  }
  arena.execute(work);
}

}  // namespace beltscan
