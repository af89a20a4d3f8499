#pragma once

#include <unistd.h>

#include <chrono>
#include <memory>
#include <mutex>
#include <thread>

#include "beltscan/batch.h"

namespace beltscan::python {

// A batch that runs in the background, a few results ahead of whoever takes them. Its threads are not in a
// forked child, where all but `close` throw UsageError.
class FrameStream {
 public:
  using Run = BatchReport(const Batch&, const FrameCallback&);

  // Throws UsageError.
  FrameStream(const Batch& batch, Run* run);
  FrameStream(const FrameStream&) = delete;
  FrameStream& operator=(const FrameStream&) = delete;
  ~FrameStream() { close(); }

  // The result after the first `taken`, which are dropped. It stays until a later one is asked for, so that
  // an interrupted caller can ask again. Nothing if the time passes or the batch has ended. After its last
  // result, throws what the batch threw.
  std::optional<FrameResult> after(std::int64_t taken, std::chrono::milliseconds patience);
  [[nodiscard]] bool has_ended() const;
  // Once the batch has ended.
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
