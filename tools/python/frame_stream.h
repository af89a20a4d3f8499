#pragma once

#include <unistd.h>

#include <chrono>
#include <memory>
#include <mutex>
#include <thread>

#include "beltscan/batch.h"

namespace beltscan::python {

// A batch that runs in the background, a few results ahead of whoever takes them. A forked child does not
// have its threads, so there all functions but `close` throw UsageError.
class FrameStream {
 public:
  using Run = BatchReport(const Batch&, const FrameCallback&);

  // Throws UsageError.
  FrameStream(const Batch& batch, Run* run);
  FrameStream(const FrameStream&) = delete;
  FrameStream& operator=(const FrameStream&) = delete;
  ~FrameStream() { close(); }

  // Drops the first `taken` results, and returns the next. That one is kept until a later one is asked for,
  // so that an interrupted caller can ask again. Returns nothing if the time passes or the batch has ended.
  // After the last result, it throws what the batch threw.
  std::optional<FrameResult> after(std::int64_t taken, std::chrono::milliseconds patience);
  [[nodiscard]] bool has_ended() const;
  // Call this once the batch has ended.
  [[nodiscard]] BatchReport report() const;

  void close();

 private:
  struct Shared;

  [[nodiscard]] Shared& own_state() const;

  std::shared_ptr<Shared> shared_;
  pid_t process_ = ::getpid();
  std::unique_ptr<std::thread> thread_;
  std::once_flag closed_;
};

}  // namespace beltscan::python
