#pragma once

#include <chrono>

#include "batch/history.h"
#include "batch/output_file.h"
#include "batch/run_file.h"

namespace beltscan {

// Appends rows to a results file, and their records to its run file.
class RunLog {
 public:
  // `run_file` is empty for results that go to a stream.
  RunLog(OutputFile& output, Formatter formatter, std::string run_file)
      : output_(&output), formatter_(formatter), run_path_(std::move(run_file)) {}

  // If the run file cannot be made, the run goes on without one, unless it is `planned` to be resumed.
  void start(const RunHeader& header, bool planned);
  // Goes on after `last`, the checkpoint that ends at `whole_bytes`. If that is a finished one, new rows go
  // to the stage.
  void go_on(const Checkpoint& last, bool is_staged, std::int64_t whole_bytes);
  // Writes both files under their other names, to be put in place by `replace`.
  void start_replacement(const RunHeader& header);

  History::Entry add(const ItemRecord& record, std::string_view rows);

  // Makes the records readable.
  void flush();
  void checkpoint_when_due(const Totals& totals);
  // The footer is not counted in checkpoints. So a stopped run leaves well-formed results, and a resumed run
  // cuts the footer off again.
  void write_footer();
  void checkpoint(const Position& position, const Totals& totals, bool finished);
  void replace();

  [[nodiscard]] bool is_staged() const { return is_staged_; }
  // Whether anything has been written. It is false while all is as a finished run left it.
  [[nodiscard]] bool is_open() const { return is_open_; }

 private:
  using Clock = std::chrono::steady_clock;

  void begin_rows();
  void write(std::string_view text);

  OutputFile* output_;
  Formatter formatter_;
  std::string run_path_;
  File run_file_;
  std::int64_t run_bytes_ = 0;  // without `lines_`
  std::string lines_;
  std::string rows_;  // a buffer for a replacement's rows, which nobody waits for
  Checkpoint state_;
  bool is_staged_ = false;
  bool is_open_ = false;
  bool is_replacement_ = false;
  bool folder_is_synced_ = false;
  Clock::time_point started_ = Clock::now();
  Clock::time_point last_checkpoint_ = started_;
  std::int64_t checkpointed_bytes_ = 0;
};

inline std::string replacement_of(const std::string& run_file) {
  return run_file + ".new";
}

}  // namespace beltscan
