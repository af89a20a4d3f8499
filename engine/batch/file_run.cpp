// decode_to_file: a batch, its results file, and the run file that lets it be resumed.

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <filesystem>

#include "batch/output_file.h"
#include "batch/run_file.h"
#include "beltscan/error.h"
#include "beltscan/files.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

// A checkpoint waits for the disk twice. They come at a tenth of the run's age, between these.
constexpr Clock::duration kShortestInterval = std::chrono::milliseconds(100);
constexpr Clock::duration kLongestInterval = std::chrono::seconds(2);

class FileRun {
 public:
  FileRun(const Batch& batch, const Destination& destination)
      : batch_(&batch),
        destination_(&destination),
        output_(destination.path),
        header_(RunHeader::of(batch, destination.formatter)) {
    if (output_.is_stream() && is_recorded())
      throw UsageError("to resume or shard a run, its results must go to a regular file");
  }

  BatchReport run(const FrameCallback& on_frame) {
    if (!destination_->resume || !take_up_earlier_run()) start_afresh();
    const Totals resumed = state_.totals;
    BatchReport report;
    if (!state_.finished) report = decode(on_frame);
    report.totals = state_.totals;
    report.resumed = resumed;
    return report;
  }

 private:
  [[nodiscard]] bool is_recorded() const { return destination_->keep_run_file || destination_->resume; }
  [[nodiscard]] std::string run_path() const { return run_file_of(destination_->path); }

  void write(std::string_view text) {
    output_.file().write(text);
    state_.bytes += static_cast<std::int64_t>(text.size());
    state_.content.add(text);
  }

  void start_afresh() {
    header_.staged = output_.has_results();
    state_ = {};
    if (is_recorded()) start_run_file();
    output_.begin(header_.staged, 0);
    write(destination_->formatter.header());
  }

  void start_run_file() {
    run_file_ = File::create(run_path());
    run_file_.write(header_line(header_));
    run_file_.sync();
  }

  // False if there is nothing to go on from.
  bool take_up_earlier_run() {
    std::error_code ignored;
    if (!fs::exists(run_path(), ignored)) return false;
    RunFileReader reader(run_path());
    const std::optional<RunHeader>& earlier = reader.header();
    if (!earlier) return false;
    std::string difference = header_.difference_from(*earlier);
    if (difference.empty() && earlier->shard.index != header_.shard.index) difference = "another shard";
    if (!difference.empty()) {
      throw UsageError(
          fmt::format("cannot resume: {} is from a run with {}; leave out --resume to start afresh",
                      run_path(), difference));
    }
    while (reader.next(state_)) state_.lengths.clear();
    // A finished run's stage may already be in its place.
    const bool staged =
        earlier->staged && (!state_.finished || begins_with_checkpoint(output_.staging_path(), state_));
    const std::string results = staged ? output_.staging_path() : destination_->path;
    if (state_.bytes == 0 && !state_.finished) return false;
    if (staged ? !fs::exists(results, ignored) : state_.bytes > 0 && !output_.has_results()) return false;
    if (!begins_with_checkpoint(results, state_)) {
      throw UsageError(fmt::format(
          "cannot resume: {} has changed since {} was written; leave out --resume to start afresh", results,
          run_path()));
    }
    if (!state_.finished) {
      run_file_ = File::open(run_path(), O_WRONLY);
      run_file_.truncate(reader.whole_bytes());
      output_.begin(staged, state_.bytes);
    } else if (staged) {
      output_.begin(true, static_cast<std::int64_t>(fs::file_size(results)));
      output_.publish();
    }
    return true;
  }

  void checkpoint() {
    output_.file().sync();
    if (!std::exchange(folder_is_synced_, true)) sync_folder_of(destination_->path);
    run_file_.write(checkpoint_line(state_));
    run_file_.sync();
    state_.lengths.clear();
    const Clock::time_point now = Clock::now();
    next_checkpoint_ = now + std::clamp((now - started_) / 10, kShortestInterval, kLongestInterval);
  }

  void consume(const FinishedItem& item, const FrameCallback& on_frame) {
    if (state_.totals.frames > 0) write(destination_->formatter.separator());
    write(item.text);
    if (batch_->shard.count > 1 && run_file_)
      state_.lengths.push_back(static_cast<std::int64_t>(item.text.size()));
    state_.position = item.after;
    for (const FrameResult& frame : item.frames) {
      state_.totals.add(frame);
      if (on_frame) on_frame(frame, state_.totals);
    }
    if (run_file_ && Clock::now() >= next_checkpoint_) checkpoint();
  }

  BatchReport decode(const FrameCallback& on_frame) {
    const PipelineEnd end = run_pipeline({batch_, destination_->formatter, state_.position,
                                          [&](const FinishedItem& item) { consume(item, on_frame); }});
    state_.totals.skipped = end.report.totals.skipped;
    state_.finished = end.report.finished;
    if (state_.finished) state_.position = end.position;
    // The footer is not counted: stopped results are well formed, and a resumed run cuts it off again.
    output_.file().write(destination_->formatter.footer());
    // A run that is stopped can be resumed even if that was not planned.
    if (!state_.finished && !run_file_ && !output_.is_stream() && batch_->shard.count == 1) start_run_file();
    if (run_file_) checkpoint();
    if (!state_.finished) return end.report;
    std::error_code ignored;
    if (!run_file_ && !output_.is_stream()) fs::remove(run_path(), ignored);  // it spoke of other results
    output_.publish();
    return end.report;
  }

  const Batch* batch_;
  const Destination* destination_;
  OutputFile output_;
  RunHeader header_;
  Checkpoint state_;
  File run_file_;
  bool folder_is_synced_ = false;
  Clock::time_point started_ = Clock::now();
  Clock::time_point next_checkpoint_ = started_ + kShortestInterval;
};

}  // namespace

BatchReport decode_to_file(const Batch& batch, const Destination& destination,
                           const FrameCallback& on_frame) {
  check_batch(batch);
  std::vector<std::string> inputs = batch.inputs;
  inputs.push_back(batch.files_from);
  refuse_to_overwrite_input(destination.path, inputs);
  return FileRun(batch, destination).run(on_frame);
}

}  // namespace beltscan
