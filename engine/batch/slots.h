#pragma once

#include <algorithm>
#include <vector>

#include "media/containers/source.h"
#include "media/video/clip.h"

namespace beltscan {

// The number of slots that a clip of frames takes up. It is one for each 4 MiB, and at least three because of
// all their work.
inline std::size_t weight_of_frames(std::size_t bytes) {
  return std::max<std::size_t>(bytes >> 22, 3);
}

inline std::size_t weight_of(const Item& item) {
  return item.clip && !item.clip->packets.empty() ? weight_of_frames(item.clip->bytes()) : 1;
}

// A ring of the tasks in flight. Results wait for their turn, so there are several slots for each thread, and
// one slow frame does not stall the others.
template <typename Task>
class Slots {
 public:
  explicit Slots(int threads) : tasks_(threads == 1 ? 1 : kOfAThread * threads) {}

  [[nodiscard]] std::size_t size() const { return tasks_.size(); }

  // Tasks leave in order, so by the time a slot comes round again it is free.
  Task& next() { return tasks_[issued_++ % tasks_.size()]; }

  // Calls `weigh` to fill that slot, which returns the task's weight. After a heavy task, some slots are left
  // empty instead, which bounds the memory in flight. Returns false for a weight of 0.
  template <typename Weigh>
  bool fill(const Weigh& weigh) {
    if (empty_ > 0) {
      --empty_;
      return true;
    }
    const std::size_t weight = weigh();
    // Each thread still gets a task, with a little to spare.
    empty_ = std::clamp<std::size_t>(weight, 1, kOfAThread - 2) - 1;
    return weight > 0;
  }

 private:
  static constexpr std::size_t kOfAThread = 8;

  std::vector<Task> tasks_;
  std::size_t issued_ = 0;
  std::size_t empty_ = 0;
};

}  // namespace beltscan
