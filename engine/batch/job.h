#pragma once

#include "batch/lister.h"

namespace beltscan {

struct JobSetting {
  const Batch* batch;
  std::optional<Formatter> formatter{};
  History* history = nullptr;  // without one, no records are made
  bool takes_content = false;  // for each record, and not only where its stamp cannot be trusted
  bool first_numbering = false;
  std::vector<std::string> own_files{};  // left out, wherever the inputs lead to them
};

// A batch on its way to rows: of its frames, or of its passes.
class Job {
 public:
  using Consumer = std::function<void(const Task&)>;

  virtual ~Job() = default;

  // Gives the tasks to `consume` one at a time, in order. It leaves the report's totals to that.
  virtual BatchReport run(const Consumer& consume) = 0;

  // After the run.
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
