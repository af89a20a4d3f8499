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

// A chunk ends when it has this many frames or this many bytes. Short chunks cost more, since each begins
// with no symbol to follow and with a wide search for the belt's step.
constexpr std::size_t kLongestChunk = 24;
constexpr std::size_t kLargestChunk = 20 << 20;
constexpr std::size_t kReusedInOneChunk = 64;

// Consecutive frames of one sequence, on their way through the pipeline.
struct Chunk {
  std::vector<ReusedSequence> reused;  // that come before it
  std::optional<ItemRecord> begins;    // the sequence, with this record
  bool ends = false;
  std::vector<Item> items;
  std::size_t first_item = 0;  // those before it are the last chunk's images, which this one's may abut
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
    const auto list = [&](Chunk& chunk) {
      const Stopwatch stopwatch(other_seconds[0]);
      return fill(chunk);
    };
    const auto follow_timed = [&](Chunk& chunk) {
      const Stopwatch stopwatch(other_seconds[1]);
      follow(chunk);
    };
    const auto finish = [&](Chunk& chunk) {
      const Stopwatch stopwatch(report.serial_seconds);
      write(chunk, writer);
    };
    {
      const Stopwatch stopwatch(report.seconds);
      Stages<Chunk>(report.threads, list)
          .then_in_parallel([this](Chunk& chunk) { watch(chunk); })
          .then_in_order(follow_timed)
          .then_in_parallel([this](Chunk& chunk) { fuse_all(chunk); })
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

  // Warns of videos that come out of order, as in an archive that was packed without sorting.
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

  // Opens a sequence, unless an earlier run's rows are still valid for it, or it is another shard's.
  void begin(const Sequence& sequence, Chunk& chunk) {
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
      return chunk.reused.push_back(std::move(*earlier));
    chunk.begins = record;
    is_open_ = true;
    last_images_.clear();
  }

  // Returns its weight, or 0 if there is nothing more.
  std::size_t fill(Chunk& chunk) {
    for (Sequence sequence;
         !is_open_ && !is_exhausted_ && !is_stopped() && chunk.reused.size() < kReusedInOneChunk;) {
      if (sequences_.next(sequence)) {
        begin(sequence, chunk);
      } else {
        is_exhausted_ = !is_stopped();
      }
    }
    if (is_open_) chunk.items = std::exchange(last_images_, {});
    chunk.first_item = chunk.items.size();
    std::size_t frames = 0;
    std::size_t bytes = 0;
    for (Item item; is_open_ && frames < kLongestChunk && bytes < kLargestChunk && !is_stopped();) {
      const bool has_more = sequences_.next(item);
      // The same signal may have ended the program that feeds us, and so cut the sequence short.
      if (is_stopped()) break;
      if (!has_more) {
        chunk.ends = true;
        is_open_ = false;
        break;
      }
      frames += item.clip ? item.clip->pages() : 1;
      bytes += item.clip ? item.clip->bytes() : item.bytes && item.page_at == 0 ? item.bytes->size() : 0;
      keep_warning(item.warning, warnings_);
      if (item.recorded_at) chunk.own_time = item.recorded_at;
      if (!item.clip && !item.time) last_images_.push_back(item);
      chunk.items.push_back(std::move(item));
    }
    const bool is_empty = frames == 0 && !chunk.ends && chunk.reused.empty();
    return is_empty ? 0 : weight_of_frames(bytes);
  }

  void watch(Chunk& chunk) {
    const std::vector<Item> items = std::exchange(chunk.items, {});
    Watcher watcher(items);
    for (std::size_t index = chunk.first_item; index < items.size(); ++index)
      watcher.watch(index, workers_.local());
    chunk.watched = std::move(watcher).finish();
  }

  void follow(Chunk& chunk) {
    follower_.add(std::exchange(chunk.watched, {}), chunk.passes, chunk.frames);
    if (chunk.own_time) own_time_ = chunk.own_time;
    if (!chunk.ends) return;
    follower_.finish(chunk.passes);
    chunk.empty_row = follower_.empty_row();
    chunk.video_ends = follower_.ends(std::exchange(own_time_, std::nullopt));
    follower_ = SequenceFollower(setting_.batch->options);
  }

  void fuse_all(Chunk& chunk) {
    for (EndedPass& pass : chunk.passes) fuse(pass, workers_.local().reader());
  }

  static void write(Chunk& chunk, PassWriter& writer) {
    for (ReusedSequence& sequence : chunk.reused) writer.reuse(std::move(sequence));
    if (chunk.begins) writer.begin(*chunk.begins);
    writer.add(std::move(chunk.passes), chunk.frames);
    if (chunk.ends) writer.end(std::move(chunk.empty_row), std::move(chunk.video_ends));
  }

  JobSetting setting_;
  Sequences sequences_;
  tbb::enumerable_thread_specific<Worker> workers_;
  // The state of the listing stage.
  bool is_open_ = false;
  std::vector<Item> last_images_;
  Position position_;
  SeenHolders holders_;
  std::string last_holder_;
  std::string last_video_;
  std::uint32_t ordinal_ = 0;
  std::vector<std::string> warnings_;
  bool is_exhausted_ = false;
  // The state of the sequence that is being followed.
  SequenceFollower follower_{setting_.batch->options};
  std::optional<double> own_time_;
};

}  // namespace

std::unique_ptr<Job> pass_job(const JobSetting& setting) {
  return std::make_unique<PassJob>(setting);
}

}  // namespace beltscan
