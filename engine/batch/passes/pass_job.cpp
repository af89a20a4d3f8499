#include "batch/passes/pass_job.h"

#include <tbb/enumerable_thread_specific.h>

#include "batch/fuse/fusion.h"
#include "batch/passes/linker.h"
#include "batch/passes/sequences.h"
#include "batch/stages.h"
#include "batch/stopwatch.h"
#include "batch/threads.h"

namespace beltscan {
namespace {

// A stretch ends at either. Each begins with no symbol to follow, and with a wide search for the belt's step.
constexpr std::size_t kLongestStretch = 24;
constexpr std::size_t kLargestStretch = 20 << 20;

// Consecutive frames of one sequence, on their way through the pipeline.
struct Stretch {
  std::vector<Item> items;
  std::optional<ItemRecord> ends;  // the sequence, with this record
  std::vector<Observation> observations;
  std::vector<EndedPass> passes;
  Task task;
};

// False if it proves to be no symbol.
bool fuse(EndedPass& pass, FrameReader& reader) {
  Fused fused = read_fused(pass.views, reader);
  pass.views = {};
  FrameResult& row = pass.row;
  if (fused.symbol) {
    row.symbols = {std::move(*fused.symbol)};
    row.unread.clear();
    row.status = Status::kOk;
  } else if (fused.reason) {
    Reason& reason = row.unread.front().reason;
    const bool says_more = fused.reason == Reason::kCheckFailed || fused.reason == Reason::kNotEnabled ||
                           reason == Reason::kCutOff || reason == Reason::kUnknown;
    if (says_more) reason = *fused.reason;
  }
  return !pass.is_fleeting || fused.symbol || fused.reason;
}

class PassJob : public Job {
 public:
  explicit PassJob(const JobSetting& setting)
      : setting_(setting),
        sequences_(*setting.batch, setting.history != nullptr, setting.own_files),
        workers_(setting.batch->options) {}

  BatchReport run(const Consumer& consume) override {
    BatchReport report;
    report.threads = thread_count(setting_.batch->threads);
    std::array<double, 2> other_seconds{};
    const auto list = [&](Stretch& stretch) {
      const Stopwatch stopwatch(other_seconds[0]);
      return fill(stretch);
    };
    const auto link_timed = [&](Stretch& stretch) {
      const Stopwatch stopwatch(other_seconds[1]);
      link(stretch);
    };
    const auto finish = [&](Stretch& stretch) {
      const Stopwatch stopwatch(report.serial_seconds);
      gather(stretch);
      consume(stretch.task);
    };
    {
      const Stopwatch stopwatch(report.seconds);
      Stages<Stretch>(report.threads, list)
          .then_in_parallel([this](Stretch& stretch) { look(stretch); })
          .then_in_order(link_timed)
          .then_in_parallel([this](Stretch& stretch) { fuse_all(stretch); })
          .then_in_order(finish)
          .run();
    }
    report.serial_seconds += other_seconds[0] + other_seconds[1];
    report.finished = is_exhausted_;
    report.skipped = sequences_.skipped();
    return report;
  }

  [[nodiscard]] const Position& position() const override { return position_; }
  SeenHolders take_holders() override { return std::move(holders_); }

 private:
  [[nodiscard]] bool is_stopped() const { return setting_.batch->stop != nullptr && *setting_.batch->stop; }

  // Opens it, unless an earlier run's rows hold for it or it is another shard's.
  void begin(const Sequence& sequence, Task& task) {
    const Shard& shard = setting_.batch->shard;
    const bool is_own = position_.items % shard.count == shard.index;
    position_.pass(sequence.name);
    holders_.all.push_back(content_hash(sequence.holder));
    if (sequence.is_error) holders_.troubled.push_back(holders_.all.back());
    ordinal_ = sequence.holder == std::exchange(last_holder_, sequence.holder) ? ordinal_ + 1 : 0;
    if (!is_own) return;
    const ItemRecord record = {ItemRecord::Kind::kFrames,
                               sequence.name,
                               0,
                               ordinal_,
                               static_cast<std::uint32_t>(sequence.holder.size()),
                               sequence.stamp.trusted()};
    ItemRecord found;
    const auto earlier = setting_.history != nullptr ? setting_.history->find(record, found) : std::nullopt;
    if (!earlier || found.stamp == 0 || found.stamp != sequence.stamp.value || found.ordinal != ordinal_) {
      open_ = record;
      return;
    }
    task.passed.emplace_back(Reuse{*earlier, found.ordinal, found.stamp});
    task.reused += found.totals;
  }

  // Returns its weight, or 0 if there is nothing more.
  std::size_t fill(Stretch& stretch) {
    for (Sequence sequence; !open_ && !is_exhausted_ && !is_stopped();) {
      if (sequences_.next(sequence)) {
        begin(sequence, stretch.task);
      } else {
        is_exhausted_ = !is_stopped();
      }
    }
    std::size_t frames = 0;
    std::size_t bytes = 0;
    for (Item item; open_ && frames < kLongestStretch && bytes < kLargestStretch && !is_stopped();) {
      const bool has_more = sequences_.next(item);
      // The same signal may have ended the program that feeds us, and so cut the sequence short.
      if (is_stopped()) break;
      if (!has_more) {
        stretch.ends = std::exchange(open_, std::nullopt);
        break;
      }
      frames += item.clip ? item.clip->pages() : 1;
      bytes += item.clip ? item.clip->bytes() : item.bytes && item.page_at == 0 ? item.bytes->size() : 0;
      stretch.items.push_back(std::move(item));
    }
    const bool is_empty = stretch.items.empty() && !stretch.ends && stretch.task.passed.empty();
    return is_empty ? 0 : weight_of_frames(bytes);
  }

  void look(Stretch& stretch) {
    Lookout lookout;
    std::vector<FrameResult> frames;
    for (const Item& item : std::exchange(stretch.items, {}))
      workers_.local().decode(
          item, frames, [](Bytes, const FileStamp&) { return true; }, &lookout);
    stretch.observations = lookout.finish();
  }

  void link(Stretch& stretch) {
    Totals& counted = stretch.task.counted;
    for (Observation& observation : std::exchange(stretch.observations, {})) {
      const FrameResult& frame = observation.frame;
      ++counted.frames;
      counted.damaged += frame.status != Status::kError && !frame.detail.empty() ? 1 : 0;
      linker_.add(std::move(observation), stretch.passes);
    }
    if (stretch.ends) std::exchange(linker_, {}).finish(stretch.passes);
  }

  void fuse_all(Stretch& stretch) {
    for (EndedPass& pass : stretch.passes) {
      if (fuse(pass, workers_.local().reader())) stretch.task.frames.push_back(std::move(pass.row));
    }
  }

  // A sequence's rows are written together, when it ends.
  void gather(Stretch& stretch) {
    Task& task = stretch.task;
    const auto is_pass = [](const FrameResult& row) {
      return row.status == Status::kOk || row.status == Status::kNoRead;
    };
    if (totals_.ok + totals_.no_read > 0 || std::ranges::any_of(task.frames, is_pass))
      std::erase_if(task.frames, [](const FrameResult& row) { return row.status == Status::kNoCode; });
    Totals rows;
    for (const FrameResult& row : task.frames) {
      rows.add(row);
      if (!setting_.formatter) continue;
      if (!rows_.empty()) rows_ += setting_.formatter->separator();
      rows_ += setting_.formatter->frame(row);
    }
    rows.frames = rows.damaged = 0;
    task.counted += rows;
    totals_ += task.counted;
    if (!stretch.ends) return;
    task.has_item = true;
    task.text = std::exchange(rows_, {});
    task.record = std::move(*stretch.ends);
    task.record.bytes = std::ssize(task.text);
    task.record.totals = std::exchange(totals_, {});
    if (task.record.totals.errors > 0) task.record.kind = ItemRecord::Kind::kFailed;
  }

  JobSetting setting_;
  Sequences sequences_;
  tbb::enumerable_thread_specific<Worker> workers_;
  // Of the listing.
  std::optional<ItemRecord> open_;
  Position position_;
  SeenHolders holders_;
  std::string last_holder_;
  std::uint32_t ordinal_ = 0;
  bool is_exhausted_ = false;

  Linker linker_;

  // Of the sequence that is being written.
  std::string rows_;
  Totals totals_;
};

}  // namespace

std::unique_ptr<Job> pass_job(const JobSetting& setting) {
  return std::make_unique<PassJob>(setting);
}

}  // namespace beltscan
