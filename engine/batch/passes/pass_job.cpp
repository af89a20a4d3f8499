#include "batch/passes/pass_job.h"

#include <fmt/core.h>
#include <tbb/enumerable_thread_specific.h>

#include <cstring>

#include "batch/fuse/fusion.h"
#include "batch/passes/pass_writer.h"
#include "batch/passes/sequence_follower.h"
#include "batch/passes/sequences.h"
#include "batch/stages.h"
#include "batch/stopwatch.h"
#include "batch/threads.h"

namespace beltscan {
namespace {

// A stretch ends at either. Each begins with no symbol to follow, and with a wide search for the belt's step.
constexpr std::size_t kLongestStretch = 24;
constexpr std::size_t kLargestStretch = 20 << 20;
constexpr std::size_t kReusedInOneStretch = 64;

// Consecutive frames of one sequence, on their way through the pipeline.
struct Stretch {
  std::vector<ReusedSequence> reused;  // that come before it
  std::optional<ItemRecord> begins;    // the sequence, with this record
  bool ends = false;
  std::vector<Item> items;
  std::size_t first_item = 0;  // those before it are the last stretch's images, which this one's may abut
  std::optional<double> own_time;

  Watched watched;
  std::vector<EndedPass> passes;
  Totals frames;
  std::optional<FrameResult> empty_row;
  std::optional<VideoEnds> video_ends;
};

// Reads a pass that no frame read from its views, or learns from them why it cannot be read.
void fuse(EndedPass& pass, FrameReader& reader) {
  Fused fused = read_fused(std::exchange(pass.views, {}).all(), reader);
  if (!fused.symbol && !fused.reason) return;
  Tally& tally = pass.track->tally;
  if (!fused.symbol) return tally.correct_reason(*fused.reason);
  FrameResult row = tally.unread;
  std::tie(row.file, row.page, row.time) = std::tie(fused.frame.file, fused.frame.page, fused.frame.time);
  row.symbols = {std::move(*fused.symbol)};
  row.unread.clear();
  tally.add_vote({std::move(row), 0});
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
    PassWriter writer(setting_, consume);
    std::array<double, 2> other_seconds{};
    const auto list = [&](Stretch& stretch) {
      const Stopwatch stopwatch(other_seconds[0]);
      return fill(stretch);
    };
    const auto follow_timed = [&](Stretch& stretch) {
      const Stopwatch stopwatch(other_seconds[1]);
      follow(stretch);
    };
    const auto finish = [&](Stretch& stretch) {
      const Stopwatch stopwatch(report.serial_seconds);
      write(stretch, writer);
    };
    {
      const Stopwatch stopwatch(report.seconds);
      Stages<Stretch>(report.threads, list)
          .then_in_parallel([this](Stretch& stretch) { watch(stretch); })
          .then_in_order(follow_timed)
          .then_in_parallel([this](Stretch& stretch) { fuse_all(stretch); })
          .then_in_order(finish)
          .run();
      writer.finish();
    }
    report.serial_seconds += other_seconds[0] + other_seconds[1];
    report.finished = is_exhausted_;
    report.skipped = sequences_.skipped();
    report.warnings = std::move(warnings_);
    return report;
  }

  [[nodiscard]] const Position& position() const override { return position_; }
  SeenHolders take_holders() override { return std::move(holders_); }

 private:
  [[nodiscard]] bool is_stopped() const { return setting_.batch->stop != nullptr && *setting_.batch->stop; }

  // As in an archive that was packed without sorting.
  void check_order(const Sequence& sequence) {
    if (!sequence.is_video) return;
    const std::string last = std::exchange(last_video_, sequence.name);
    if (!last.empty() && folder_of(last) == folder_of(sequence.name) &&
        ::strverscmp(last.c_str(), sequence.name.c_str()) > 0)
      keep_warning(
          fmt::format("{} comes after {}, and not in the order of the names; if they are segments of one "
                      "recording, a symbol "
                      "at a seam may count twice",
                      sequence.name, last),
          warnings_);
  }

  std::optional<ReusedSequence> find_earlier(const ItemRecord& record, const FileStamp& stamp) {
    ItemRecord found;
    const auto index = setting_.history != nullptr ? setting_.history->find(record, found) : std::nullopt;
    if (!index || found.stamp == 0 || found.stamp != stamp.value || found.ordinal != record.ordinal)
      return std::nullopt;
    const std::string_view rows = setting_.history->rows_of(*index, found);
    auto segment = Segment::stored(found, rows);
    if (!segment) return std::nullopt;
    return ReusedSequence{{*index, found.ordinal, found.stamp}, std::move(*segment), std::string(rows)};
  }

  // Opens it, unless an earlier run's rows hold for it or it is another shard's.
  void begin(const Sequence& sequence, Stretch& stretch) {
    const Shard& shard = setting_.batch->shard;
    const bool is_own = position_.items % shard.count == shard.index;
    position_.pass(sequence.name);
    holders_.all.push_back(content_hash(sequence.holder));
    if (sequence.is_error) holders_.troubled.push_back(holders_.all.back());
    ordinal_ = sequence.holder == std::exchange(last_holder_, sequence.holder) ? ordinal_ + 1 : 0;
    check_order(sequence);
    if (!is_own) return;
    const ItemRecord record = {ItemRecord::Kind::kFrames,
                               sequence.name,
                               0,
                               ordinal_,
                               static_cast<std::uint32_t>(sequence.holder.size()),
                               sequence.stamp.trusted()};
    if (auto earlier = find_earlier(record, sequence.stamp))
      return stretch.reused.push_back(std::move(*earlier));
    stretch.begins = record;
    is_open_ = true;
    last_images_.clear();
  }

  // Returns its weight, or 0 if there is nothing more.
  std::size_t fill(Stretch& stretch) {
    for (Sequence sequence;
         !is_open_ && !is_exhausted_ && !is_stopped() && stretch.reused.size() < kReusedInOneStretch;) {
      if (sequences_.next(sequence)) {
        begin(sequence, stretch);
      } else {
        is_exhausted_ = !is_stopped();
      }
    }
    if (is_open_) stretch.items = std::exchange(last_images_, {});
    stretch.first_item = stretch.items.size();
    std::size_t frames = 0;
    std::size_t bytes = 0;
    for (Item item; is_open_ && frames < kLongestStretch && bytes < kLargestStretch && !is_stopped();) {
      const bool has_more = sequences_.next(item);
      // The same signal may have ended the program that feeds us, and so cut the sequence short.
      if (is_stopped()) break;
      if (!has_more) {
        stretch.ends = true;
        is_open_ = false;
        break;
      }
      frames += item.clip ? item.clip->pages() : 1;
      bytes += item.clip ? item.clip->bytes() : item.bytes && item.page_at == 0 ? item.bytes->size() : 0;
      keep_warning(item.warning, warnings_);
      if (item.recorded_at) stretch.own_time = item.recorded_at;
      if (!item.clip && !item.time) last_images_.push_back(item);
      stretch.items.push_back(std::move(item));
    }
    const bool is_empty = frames == 0 && !stretch.ends && stretch.reused.empty();
    return is_empty ? 0 : weight_of_frames(bytes);
  }

  void watch(Stretch& stretch) {
    const std::vector<Item> items = std::exchange(stretch.items, {});
    Watcher watcher(items);
    for (std::size_t index = stretch.first_item; index < items.size(); ++index)
      watcher.watch(index, workers_.local());
    stretch.watched = std::move(watcher).finish();
  }

  void follow(Stretch& stretch) {
    follower_.add(std::exchange(stretch.watched, {}), stretch.passes, stretch.frames);
    if (stretch.own_time) own_time_ = stretch.own_time;
    if (!stretch.ends) return;
    follower_.finish(stretch.passes);
    stretch.empty_row = follower_.empty_row();
    stretch.video_ends = follower_.ends(std::exchange(own_time_, std::nullopt));
    follower_ = SequenceFollower(setting_.batch->options);
  }

  void fuse_all(Stretch& stretch) {
    for (EndedPass& pass : stretch.passes) fuse(pass, workers_.local().reader());
  }

  static void write(Stretch& stretch, PassWriter& writer) {
    for (ReusedSequence& sequence : stretch.reused) writer.reuse(std::move(sequence));
    if (stretch.begins) writer.begin(*stretch.begins);
    writer.add(std::move(stretch.passes), stretch.frames);
    if (stretch.ends) writer.end(std::move(stretch.empty_row), std::move(stretch.video_ends));
  }

  JobSetting setting_;
  Sequences sequences_;
  tbb::enumerable_thread_specific<Worker> workers_;
  // Of the listing.
  bool is_open_ = false;
  std::vector<Item> last_images_;
  Position position_;
  SeenHolders holders_;
  std::string last_holder_;
  std::string last_video_;
  std::uint32_t ordinal_ = 0;
  std::vector<std::string> warnings_;
  bool is_exhausted_ = false;
  // Of the sequence that is being followed.
  SequenceFollower follower_{setting_.batch->options};
  std::optional<double> own_time_;
};

}  // namespace

std::unique_ptr<Job> pass_job(const JobSetting& setting) {
  return std::make_unique<PassJob>(setting);
}

}  // namespace beltscan
