#pragma once

#include <atomic>
#include <chrono>
#include <optional>
#include <thread>

#include "beltscan/batch.h"

namespace beltscan::cli {

// A line on standard error that is redrawn as a batch goes, where that is a terminal.
class ProgressLine {
 public:
  ProgressLine(const Batch& batch, bool quiet);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void update(const Totals& totals);
  void clear() const;

 private:
  using Clock = std::chrono::steady_clock;

  bool shown_;
  Clock::time_point started_;
  Clock::time_point drawn_;
  std::optional<Totals> first_;  // a resumed run does not start from nothing
  std::atomic<bool> abandoned_ = false;
  std::atomic<std::int64_t> expected_frames_ = 0;
  std::thread counter_;
};

}  // namespace beltscan::cli
