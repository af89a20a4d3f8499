#pragma once

#include <algorithm>
#include <vector>

#include "media/containers/source.h"
#include "media/film/clip.h"

namespace beltscan {

// How many slots some frames take up: one for each 4 MiB, and several for all their work.
inline std::size_t weight_of_frames(std::size_t bytes) {
  return std::max<std::size_t>(bytes >> 22, 3);
}

inline std::size_t weight_of(const Item& item) {
  return item.clip && !item.clip->packets.empty() ? weight_of_frames(item.clip->bytes()) : 1;
}

// The tasks in flight. Results wait for their turn, so one slow frame must not stall the other threads.
template <typename Task>
class Slots {
 public:
  explicit Slots(int threads) : tasks_(threads == 1 ? 1 : kOfAThread * threads) {}

  [[nodiscard]] std::size_t size() const { return tasks_.size(); }

  // `fill` returns the task's weight. A heavy one is followed by empty ones, which bounds the memory in
  // flight. Tasks leave in order, so by the time a slot comes round again it is free.
  template <typename Fill>
  Task* issue(const Fill& fill) {
    Task& task = tasks_[issued_++ % tasks_.size()];
    task = {};
    // Each thread still gets a task, with a little to spare.
    empty_ = empty_ > 0 ? empty_ - 1 : std::clamp<std::size_t>(fill(task), 1, kOfAThread - 2) - 1;
    return &task;
  }

 private:
  static constexpr std::size_t kOfAThread = 8;

  std::vector<Task> tasks_;
  std::size_t issued_ = 0;
  std::size_t empty_ = 0;
};

}  // namespace beltscan
