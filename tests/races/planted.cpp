// Counts tasks in a stage of the pipeline: a serial one, or with any argument a parallel one, which is a
// race.

#include <thread>

#include "batch/stages.h"

int main(int argc, char** /*argv*/) try {
  constexpr int kTasks = 200;
  int issued = 0;
  int counted = 0;
  // Relaxed, so that it orders nothing for the sanitizer.
  std::atomic<int> arrived = 0;
  const auto meet = [&](int& /*task*/) {
    arrived.fetch_add(1, std::memory_order_relaxed);
    while (arrived.load(std::memory_order_relaxed) < 2) std::this_thread::yield();
  };
  const auto count = [&](int& task) { counted += task; };
  beltscan::Stages<int> stages(4, [&](int& task) -> std::size_t { return task = issued++ < kTasks ? 1 : 0; });
  stages.then_in_parallel([&](int& task) {
    meet(task);
    if (argc > 1) count(task);
  });
  stages.then_in_order([&](int& task) {
    if (argc == 1) count(task);
  });
  stages.run();
  return counted == kTasks ? 0 : 1;
} catch (...) {
  return 2;
}
