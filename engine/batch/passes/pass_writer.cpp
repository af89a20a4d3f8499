#include "batch/passes/pass_writer.h"

#include <utility>

#include "media/video/video_module.h"

namespace beltscan {
namespace {

// The counts of rows are added when they are shown or written, and those of frames as they are decoded.
void show(std::vector<FrameResult> rows, Task& task) {
  for (FrameResult& row : rows) {
    task.counted += Rows::of(row, std::nullopt).totals;
    task.frames.push_back(std::move(row));
  }
}

}  // namespace

void PassWriter::write(Segment segment, const std::optional<ReusedSequence>& reused) {
  Rows rows = segment.write(formatter_);
  Task task;
  if (reused) {
    task.reused = segment.record.totals;
  } else {
    show(std::move(rows.unshown), task);
  }
  if (reused && reused->rows == rows.text && reused->segment.record.segment == segment.record.segment) {
    task.passed.emplace_back(reused->reuse);
  } else {
    task.has_item = true;
    task.text = std::move(rows.text);
    task.record = std::move(segment.record);
  }
  (*consume_)(task);
}

void PassWriter::finish() {
  if (auto last = joiner_.flush()) write(std::move(*last), std::exchange(held_reuse_, std::nullopt));
}

void PassWriter::push(Segment segment, std::optional<ReusedSequence> reused) {
  const bool may_go_on = joins_ && segment.ends;
  auto earlier = joiner_.push(std::move(segment));
  std::swap(held_reuse_, reused);
  if (earlier) write(std::move(*earlier), reused);
  if (!may_go_on) finish();
}

void PassWriter::reuse(ReusedSequence sequence) {
  Segment segment = sequence.segment;
  push(std::move(segment), std::move(sequence));
}

void PassWriter::begin(const ItemRecord& record) {
  open_ = {record};
  is_showing_ = !joiner_.may_continue(record.name);
  if (is_showing_) finish();
}

void PassWriter::add(EndedPass pass, Task& task) {
  const bool is_loose =
      pass.track && pass.track->tally.pass.last.time && (pass.is_at_start || pass.is_at_end);
  is_showing_ = is_showing_ && !(is_loose && pass.is_at_end);
  // A resumed run tries again after an error, but no try finds the frames that a cut has lost.
  if (!pass.track && !pass.row.detail.ends_with(video::kLostAtStart))
    open_.record.kind = ItemRecord::Kind::kFailed;
  std::optional<FrameResult> row = std::move(pass.row);
  if (pass.track) {
    pass.track->path.keep_ends();
    PassPart part = {std::move(*pass.track), pass.view};
    row = row_of(part);
    open_.own.has_symbols = open_.own.has_symbols || (row && !is_loose);
    if (is_loose)
      open_.loose_ends.push_back({std::exchange(open_.last_rows, {}), std::move(part), pass.is_at_start,
                                  pass.is_at_end, std::nullopt, false, is_showing_});
  }
  if (!row) return;
  Rows rows = Rows::of(std::move(*row), formatter_);
  if (is_showing_) show(std::exchange(rows.unshown, {}), task);
  if (!is_loose) open_.last_rows.append(std::move(rows), formatter_);
}

void PassWriter::add(std::vector<EndedPass> passes, const Totals& frames) {
  Task task;
  task.counted = frames;
  open_.record.totals += frames;
  for (EndedPass& pass : passes) add(std::move(pass), task);
  (*consume_)(task);
}

void PassWriter::end(std::optional<FrameResult> empty_row, std::optional<VideoEnds> ends) {
  open_.own.empty_row = std::move(empty_row);
  open_.ends = std::move(ends);
  push(std::exchange(open_, {}), std::nullopt);
}

}  // namespace beltscan
