#include "batch/pipeline.h"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_pipeline.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>

#include "batch/inputs.h"
#include "batch/threads.h"
#include "batch/worker.h"
#include "beltscan/error.h"
#include "beltscan/version.h"
#include "core/text.h"
#include "media/containers/containers.h"

namespace beltscan {
namespace {

using Clock = std::chrono::steady_clock;

// Results wait for their turn, so one slow frame must not stall the other threads. A waiting item is small:
// pixels belong to the workers.
constexpr std::size_t kItemsPerThread = 8;

struct Slot {
  Item item;
  Position after;
  std::vector<FrameResult> frames;
  std::string text;
};

// Adds its lifetime to a total.
class Stopwatch {
 public:
  explicit Stopwatch(double& seconds) : seconds_(&seconds) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { *seconds_ += std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  double* seconds_;
  Clock::time_point start_ = Clock::now();
};

// Picks the items of this shard that are still to do. Skipped files take no number, so that results and logs
// may appear in an input folder without changing who does what.
class Lister {
 public:
  explicit Lister(const PipelineJob& job)
      : job_(&job), items_(open_inputs(*job.batch, open_file_by_content)) {}

  bool next(Slot& slot) {
    const Batch& batch = *job_->batch;
    const auto stopped = [&] { return batch.stop != nullptr && *batch.stop; };
    while (!stopped()) {
      const bool wanted =
          position.items >= job_->start.items && position.items % batch.shard.count == batch.shard.index;
      const bool has_more = items_.next(wanted, slot.item);
      // The same signal may have ended the program that feeds us, and so cut this item short.
      if (stopped()) break;
      if (!has_more) {
        if (position.items < job_->start.items) refuse();
        exhausted = true;
        return false;
      }
      if (slot.item.kind == Item::Kind::kSkipped) {
        ++skipped;
        continue;
      }
      ++position.items;
      position.names.add({slot.item.name.c_str(), slot.item.name.size() + 1});
      if (position.items == job_->start.items && position != job_->start) refuse();
      slot.after = position;
      if (wanted) return true;
    }
    return false;
  }

  Position position;
  std::int64_t skipped = 0;
  bool exhausted = false;

 private:
  [[noreturn]] static void refuse() {
    throw UsageError(
        "cannot resume: the inputs no longer begin with the frames that the earlier run decoded");
  }

  const PipelineJob* job_;
  ItemStream items_;
};

void format_frames(const Formatter& formatter, Slot& slot) {
  slot.text.clear();
  for (const FrameResult& frame : slot.frames) {
    if (!slot.text.empty()) slot.text += formatter.separator();
    slot.text += formatter.frame(frame);
  }
}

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
  if (!batch.files_from.empty() && batch.files_from != "-" && ::access(batch.files_from.c_str(), R_OK) != 0) {
    throw UsageError("cannot open " + batch.files_from + ": " + system_error_text());
  }
}

PipelineEnd run_pipeline(const PipelineJob& job) {
  const Batch& batch = *job.batch;
  check_batch(batch);
  BatchReport report;
  report.threads = thread_count(batch.threads);
  double listing_seconds = 0;
  Lister lister(job);
  // Items leave in order, so by the time a slot comes round again it is free.
  std::vector<Slot> slots(report.threads == 1 ? 1 : kItemsPerThread * report.threads);
  std::size_t issued = 0;
  tbb::enumerable_thread_specific<Worker> workers(batch.options);

  const auto list = [&](tbb::flow_control& flow) {
    const Stopwatch stopwatch(listing_seconds);
    Slot* slot = &slots[issued++ % slots.size()];
    if (!lister.next(*slot)) flow.stop();
    return slot;
  };
  const auto decode = [&](Slot* slot) {
    workers.local().decode(std::move(slot->item), slot->frames);
    if (job.formatter) format_frames(*job.formatter, *slot);
    return slot;
  };
  const auto consume = [&](Slot* slot) {
    const Stopwatch stopwatch(report.serial_seconds);
    job.consume({slot->frames, slot->text, slot->after});
  };
  {
    const Stopwatch stopwatch(report.seconds);
    run_on_threads(report.threads, [&] {
      tbb::parallel_pipeline(slots.size(),
                             tbb::make_filter<void, Slot*>(tbb::filter_mode::serial_in_order, list) &
                                 tbb::make_filter<Slot*, Slot*>(tbb::filter_mode::parallel, decode) &
                                 tbb::make_filter<Slot*, void>(tbb::filter_mode::serial_in_order, consume));
    });
  }
  report.serial_seconds += listing_seconds;
  report.finished = lister.exhausted;
  report.totals.skipped = lister.skipped;
  return {lister.position, report};
}

}  // namespace beltscan
