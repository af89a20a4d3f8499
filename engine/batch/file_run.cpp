// decode_to_file: a batch, its results file, and the run file that lets it be resumed.

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "batch/earlier_run.h"
#include "batch/gone_records.h"
#include "batch/passes/pass_job.h"
#include "batch/pipeline.h"
#include "batch/run_log.h"
#include "beltscan/error.h"
#include "beltscan/files.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

// New rows are appended as they come. Where that alone does not leave the results in their file, the run
// keeps a plan of the records that make them up, and ends by writing them out in that order.
class FileRun {
 public:
  FileRun(const Batch& batch, const Destination& destination, const FrameCallback& on_frame)
      : batch_(&batch),
        destination_(&destination),
        on_frame_(&on_frame),
        output_(destination.path),
        run_path_(output_.is_stream() ? "" : run_file_of(destination.path)),
        header_(RunHeader::of(batch, destination.formatter)),
        history_(run_path_, destination.path, output_.staging_path()),
        log_(output_, destination.formatter, run_path_) {
    if (output_.is_stream() && is_planned())
      throw UsageError("to resume or shard a run, its results must go to a regular file");
  }

  BatchReport run() {
    if (destination_->resume) earlier_ = take_up_earlier_run(*destination_, header_, output_, history_);
    header_.first_numbering = earlier_ && earlier_->header.first_numbering;
    const JobSetting setting = {
        batch_,       destination_->formatter, output_.is_stream() ? nullptr : &history_,
        is_planned(), header_.first_numbering, {destination_->path, run_path_, output_.staging_path()}};
    const std::unique_ptr<Job> job = destination_->formatter.passes ? pass_job(setting) : frame_job(setting);
    begin();
    BatchReport report = job->run([this](const Task& task) { consume(task); });
    totals_.skipped = report.skipped.count();
    report.finished ? finish(*job, report) : stop();
    if (earlier_ && earlier_->header.version != header_.version && resumed_.frames > 0) {
      report.warnings.push_back(
          fmt::format("{} frames keep the rows that version {} gave, and this is version {}; leave out "
                      "--resume to decode them again",
                      resumed_.frames, earlier_->header.version, header_.version));
    }
    report.totals = totals_;
    report.resumed = resumed_;
    return report;
  }

 private:
  // Any other run is recorded only so that it can go on if it is stopped.
  [[nodiscard]] bool is_planned() const { return destination_->keep_run_file || destination_->resume; }

  void begin() {
    if (earlier_) {
      log_.go_on(earlier_->last, earlier_->is_staged, earlier_->whole_bytes);
    } else {
      RunHeader header = header_;
      header.staged = output_.has_results();
      log_.start(header, is_planned());
    }
    has_plan_ = earlier_ || (is_planned() && log_.is_staged());
  }

  void append(const ItemRecord& record, std::string_view rows) {
    const History::Entry entry = log_.add(record, rows);
    if (!has_plan_) return;
    plan_.push_back(
        {static_cast<History::Index>(history_.size() + appended_.size()), record.ordinal, record.stamp});
    appended_.push_back(entry);
  }

  void count_resumed(const Totals& totals) {
    totals_ += totals;
    resumed_ += totals;
  }

  void consume(const Task& task) {
    for (const auto& passed : task.passed) {
      const Reuse* reuse = std::get_if<Reuse>(&passed);
      reuse != nullptr ? plan_.push_back(*reuse) : append(std::get<ItemRecord>(passed), {});
    }
    count_resumed(task.reused);
    is_as_recorded_ = is_as_recorded_ && task.is_as_recorded && !task.is_unchanged;
    if (task.is_unchanged) {
      plan_.push_back({task.earlier->index, task.record.ordinal, task.record.stamp});
      count_resumed(task.earlier->totals);
    } else if (task.failure && task.failure->rows == task.text) {
      plan_.push_back(task.failure->reuse);
    } else if (task.has_item) {
      append(task.record, task.text);
    }
    count_frames(task, totals_, *on_frame_);
    if (is_planned()) log_.checkpoint_when_due(totals_);
  }

  void stop() {
    if (!log_.is_open()) return;
    log_.write_footer();
    log_.checkpoint({}, totals_, false);
  }

  void finish(Job& job, BatchReport& report) {
    const Position& position = job.position();
    if (batch_->shard.count > 1 && position.items == 0 && history_.size() > 0)
      throw Error(
          fmt::format("the inputs hold no frames any more, so {} stays as it is", destination_->path));
    if (log_.is_open()) log_.write_footer();
    std::error_code ignored;
    if (!is_planned()) {
      output_.publish();
      if (!run_path_.empty()) fs::remove(run_path_, ignored);
      return;
    }
    const History::Index earlier = history_.size();
    history_.add(std::move(appended_));
    if (earlier_ && batch_->shard.count == 1) keep_gone(earlier, job, report);
    if (has_plan_ && !is_in_place(position)) {
      rewrite(position);
    } else if (log_.is_open()) {
      log_.checkpoint(position, totals_, true);
    }
    fs::remove(output_.staging_path(), ignored);
  }

  void keep_gone(History::Index earlier, Job& job, BatchReport& report) {
    const Gone gone = keep_gone_records(plan_, history_, earlier, job.take_holders(), *batch_);
    if (gone.files == 0) return;
    count_resumed(gone.totals);
    report.gone = gone.totals;
    report.warnings.push_back(fmt::format("{} {} gone since an earlier run, such as {}; the rows are kept",
                                          gone.files, gone.files == 1 ? "file has" : "files have",
                                          gone.first_name));
  }

  [[nodiscard]] bool is_in_place(const Position& position) const {
    if (!earlier_ || !is_as_recorded_ || plan_.size() != history_.size()) return false;
    if (earlier_->header.version != header_.version || earlier_->header.inputs != header_.inputs)
      return false;
    const Checkpoint& last = earlier_->last;
    if (log_.is_open() ? log_.is_staged()
                       : last.position != position || last.totals.skipped != totals_.skipped)
      return false;
    History::Index next = 0;
    return std::ranges::all_of(plan_, [&](const Reuse& step) { return step.index == next++; });
  }

  void rewrite(const Position& position) {
    RunLog replacement(output_, destination_->formatter, run_path_);
    replacement.start_replacement(header_);
    ItemRecord record;
    for (const Reuse& step : plan_) {
      history_.read(step.index, record);
      record.ordinal = step.ordinal;
      record.stamp = step.stamp;
      replacement.add(record, history_.rows_of(step.index, record));
    }
    replacement.write_footer();
    replacement.checkpoint(position, totals_, true);
    replacement.replace();
  }

  const Batch* batch_;
  const Destination* destination_;
  const FrameCallback* on_frame_;
  OutputFile output_;
  std::string run_path_;
  RunHeader header_;
  History history_;
  RunLog log_;
  std::optional<EarlierRun> earlier_;

  bool has_plan_ = false;
  std::deque<Reuse> plan_;
  std::deque<History::Entry> appended_;  // the lister has the history until it is done
  bool is_as_recorded_ = true;
  Totals totals_;
  Totals resumed_;
};

// Frames are dealt by position, so without one input a shard would take on the others' frames and drop its
// own.
void require_inputs(const Batch& batch) {
  for (const std::string& input : batch.inputs) {
    std::error_code cause;
    if (input != "-" && !fs::exists(fs::status(input, cause)))
      throw Error(fmt::format("cannot open {}: {}; a shard needs every input", input, cause.message()));
  }
}

}  // namespace

BatchReport decode_to_file(const Batch& batch, const Destination& destination,
                           const FrameCallback& on_frame) {
  check_batch(batch);
  if (!batch.folder.empty()) throw UsageError("a run into a file takes its paths from the working directory");
  std::vector<std::string> inputs = batch.inputs;
  inputs.push_back(batch.files_from);
  refuse_to_overwrite_input(destination.path, inputs);
  if (destination.resume && batch.shard.count > 1) require_inputs(batch);
  return FileRun(batch, destination, on_frame).run();
}

}  // namespace beltscan
