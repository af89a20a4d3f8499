#include "batch/pipeline.h"

#include <tbb/enumerable_thread_specific.h>
#include <unistd.h>

#include <algorithm>

#include "batch/stages.h"
#include "batch/stopwatch.h"
#include "batch/threads.h"
#include "batch/worker.h"
#include "beltscan/error.h"
#include "beltscan/version.h"
#include "core/text.h"
#include "media/containers/stream.h"
#include "media/video/clip.h"

namespace beltscan {
namespace {

std::uint64_t content_of(const Item& item, Bytes bytes) {
  if (item.clip) return item.clip->hash();
  return item.content != 0 ? item.content : content_hash(text_of(bytes));
}

// Completes the record, and says whether the bytes are new.
bool take_note(const JobSetting& setting, Bytes bytes, const FileStamp& stamp, Task& task) {
  ItemRecord& record = task.record;
  if (!task.is_stamped) record.stamp = stamp.trusted();
  if (setting.takes_content || record.stamp == 0) record.content = content_of(task.item, bytes);
  task.is_unchanged = task.earlier && record.content != 0 && task.earlier->content == record.content;
  return !task.is_unchanged;
}

void carry_out(const JobSetting& setting, Worker& worker, Task& task) {
  if (!task.has_item) return;
  worker.decode(task.item, task.frames, [&](Bytes bytes, const FileStamp& stamp) {
    return setting.history == nullptr || take_note(setting, bytes, stamp, task);
  });
  task.item = {};
  for (const FrameResult& frame : task.frames) {
    task.counted.add(frame);
    if (!setting.formatter) continue;
    if (!task.text.empty()) task.text += setting.formatter->separator();
    task.text += setting.formatter->frame(frame);
  }
  task.record.totals = task.counted;
  task.record.bytes = std::ssize(task.text);
  if (task.record.totals.errors > 0) task.record.kind = ItemRecord::Kind::kFailed;
}

ListingRules rules_of(const JobSetting& setting) {
  ListingRules rules = rules_of(*setting.batch);
  rules.first_numbering = setting.first_numbering;
  return rules;
}

class FrameJob : public Job {
 public:
  explicit FrameJob(const JobSetting& setting)
      : setting_(setting), lister_(*setting.batch, rules_of(setting), setting.history, setting.own_files) {}

  BatchReport run(const Consumer& consume) override {
    BatchReport report;
    report.threads = thread_count(setting_.batch->threads);
    double listing_seconds = 0;
    tbb::enumerable_thread_specific<Worker> workers(setting_.batch->options);
    const auto list = [&](Task& task) -> std::size_t {
      const Stopwatch stopwatch(listing_seconds);
      if (!lister_.next(task)) return 0;
      return task.has_item ? weight_of(task.item) : 1;
    };
    const auto finish = [&](Task& task) {
      const Stopwatch stopwatch(report.serial_seconds);
      consume(task);
    };
    {
      const Stopwatch stopwatch(report.seconds);
      Stages<Task>(report.threads, list)
          .then_in_parallel([&](Task& task) { carry_out(setting_, workers.local(), task); })
          .then_in_order(finish)
          .run();
    }
    report.serial_seconds += listing_seconds;
    report.finished = lister_.is_exhausted();
    report.skipped = lister_.skipped();
    report.warnings = lister_.warnings();
    return report;
  }

  [[nodiscard]] const Position& position() const override { return lister_.position(); }
  SeenHolders take_holders() override { return lister_.take_holders(); }

 private:
  JobSetting setting_;
  Lister lister_;
};

}  // namespace

void check_batch(const Batch& batch) {
  if (batch.shard.index < 0 || batch.shard.index >= batch.shard.count) {
    throw UsageError("a shard is I/N, with I from 0 to N - 1");
  }
  thread_count(batch.threads);
  instruction_set();
  const auto from_standard_input = std::count(batch.inputs.begin(), batch.inputs.end(), "-");
  if (from_standard_input > (batch.files_from == "-" ? 0 : 1))
    throw UsageError("standard input can be read only once");
  if (!batch.files_from.empty() && batch.files_from != "-" &&
      ::access(rules_of(batch).on_disk(batch.files_from).c_str(), R_OK) != 0) {
    throw UsageError("cannot open " + batch.files_from + ": " + system_error_text());
  }
}

std::unique_ptr<Job> frame_job(const JobSetting& setting) {
  return std::make_unique<FrameJob>(setting);
}

}  // namespace beltscan
