#pragma once

#include <atomic>

namespace beltscan {

// Tells ThreadSanitizer that TBB passes something from one thread to the next, which it cannot see in the
// uninstrumented library. It makes nobody wait, so turns that overlap are still reported as a race.
class HandOff {
 public:
  class Turn {
   public:
    // With a null pointer, it does nothing.
    explicit Turn(HandOff* hand_off) : hand_off_(hand_off) {
      if (hand_off_ != nullptr) hand_off_->turns_.fetch_add(0, std::memory_order_acquire);
    }
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn() {
      if (hand_off_ != nullptr) hand_off_->turns_.fetch_add(1, std::memory_order_release);
    }

   private:
    HandOff* hand_off_;
  };

 private:
  std::atomic<unsigned> turns_ = 0;
};

}  // namespace beltscan
