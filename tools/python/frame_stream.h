#pragma once

#include <chrono>
#include <memory>
#include <mutex>
#include <thread>

#include "beltscan/batch.h"

namespace beltscan::python {

// A batch that runs in the background, a few results ahead of whoever takes them.
class FrameStream {
 public:
  using Run = BatchReport(const Batch&, const FrameCallback&);

  // Throws UsageError.
  FrameStream(const Batch& batch, Run* run);
  FrameStream(const FrameStream&) = delete;
  FrameStream& operator=(const FrameStream&) = delete;
  ~FrameStream() { close(); }

  // Nothing if the time passes or the batch has ended. After its last result, throws what the batch threw.
  std::optional<FrameResult> next(std::chrono::milliseconds patience);
  [[nodiscard]] bool has_ended() const;
  // Once the batch has ended.
  [[nodiscard]] SkippedFiles skipped() const;

  void close();

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::thread thread_;
  std::once_flag closed_;
};

}  // namespace beltscan::python
