#pragma once

#include "batch/lister.h"

namespace beltscan {

struct JobSetting {
  const Batch* batch;
  std::optional<Formatter> formatter{};
  History* history = nullptr;  // without one, no records are made
  // Whether every record gets a hash, and not only those whose stamp cannot be trusted.
  bool takes_content = false;
  bool first_numbering = false;
  std::vector<std::string> own_files{};  // these are left out, even if they lie among the inputs
};

// A batch that is being turned into rows, either of frames or of passes.
class Job {
 public:
  using Consumer = std::function<void(const Task&)>;

  virtual ~Job() = default;

  // Gives the tasks to `consume` one at a time, in order. The report's totals are left for the consumer to
  // count.
  virtual BatchReport run(const Consumer& consume) = 0;

  // These are for use after the run.
  [[nodiscard]] virtual const Position& position() const = 0;
  virtual SeenHolders take_holders() = 0;
};

// Counts a task's frames into `totals`, and shows each to `on_frame`, which may be empty.
inline void count_frames(const Task& task, Totals& totals, const FrameCallback& on_frame) {
  Totals so_far = totals;
  totals += task.counted;
  for (const FrameResult& frame : task.frames) {
    so_far.add(frame);
    if (on_frame) on_frame(frame, frame.pass ? totals : so_far);
  }
}

}  // namespace beltscan
