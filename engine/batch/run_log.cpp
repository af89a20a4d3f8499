#include "batch/run_log.h"

#include <fcntl.h>

#include <algorithm>
#include <filesystem>

#include "beltscan/error.h"

namespace beltscan {
namespace {

// A checkpoint waits for the disk twice. So the interval between two is a tenth of the run's age, within
// these limits.
constexpr std::chrono::steady_clock::duration kShortestInterval = std::chrono::milliseconds(100);
constexpr std::chrono::steady_clock::duration kLongestInterval = std::chrono::seconds(2);
constexpr std::size_t kBlockBytes = 1 << 16;

}  // namespace

void RunLog::start(const RunHeader& header, bool planned) {
  is_staged_ = header.staged;
  try {
    if (!run_path_.empty()) {
      std::error_code ignored;
      std::filesystem::remove(replacement_of(run_path_), ignored);
      run_file_ = File::create(run_path_);
      lines_ = header_line(header);
      flush();
      if (planned) run_file_.sync();
    }
  } catch (const Error&) {
    if (planned || run_file_) throw;
  }
  begin_rows();
}

void RunLog::go_on(const Checkpoint& last, bool is_staged, std::int64_t whole_bytes) {
  run_bytes_ = checkpointed_bytes_ = whole_bytes;
  is_staged_ = is_staged || last.finished;
  run_file_ = File::open(run_path_, O_WRONLY);
  run_file_.size() == whole_bytes ? run_file_.seek(whole_bytes) : run_file_.truncate(whole_bytes);
  if (last.finished) return;
  state_ = last;
  output_->begin(is_staged_, last.bytes);
  is_open_ = true;
}

void RunLog::start_replacement(const RunHeader& header) {
  is_replacement_ = is_open_ = true;
  output_->begin_replacement();
  run_file_ = File::create(replacement_of(run_path_));
  lines_ = header_line(header);
  write(formatter_.header());
}

void RunLog::begin_rows() {
  output_->begin(is_staged_, 0);
  is_open_ = true;
  write(formatter_.header());
}

void RunLog::write(std::string_view text) {
  state_.bytes += std::ssize(text);
  if (run_file_) state_.content.add(text);
  if (!is_replacement_) return output_->file().write(text);
  rows_ += text;
  if (rows_.size() >= kBlockBytes) flush();
}

History::Entry RunLog::add(const ItemRecord& record, std::string_view rows) {
  const bool is_first = !is_open_;
  if (is_first) begin_rows();
  if (!rows.empty() && state_.bytes > std::ssize(formatter_.header())) write(formatter_.separator());
  const History::Entry entry(record, run_bytes_ + std::ssize(lines_), is_staged_, state_.bytes);
  write(rows);
  if (run_file_) record.append_line(lines_);
  // From its first line on, a report can tell that a run is under way.
  if (is_first || lines_.size() >= kBlockBytes) flush();
  return entry;
}

void RunLog::flush() {
  output_->file().write(rows_);
  rows_.clear();
  run_file_.write(lines_);
  run_bytes_ += std::ssize(lines_);
  lines_.clear();
}

void RunLog::checkpoint_when_due(const Totals& totals) {
  const Clock::duration interval =
      std::clamp((last_checkpoint_ - started_) / 10, kShortestInterval, kLongestInterval);
  const bool has_news = run_bytes_ + std::ssize(lines_) > checkpointed_bytes_;
  if (has_news && Clock::now() >= last_checkpoint_ + interval) checkpoint({}, totals, false);
}

void RunLog::write_footer() {
  flush();
  output_->file().write(formatter_.footer());
}

void RunLog::checkpoint(const Position& position, const Totals& totals, bool finished) {
  if (!run_file_) return;
  flush();
  output_->file().sync();
  if (!std::exchange(folder_is_synced_, true)) sync_folder_of(run_path_);
  state_.position = position;
  state_.totals = totals;
  state_.finished = finished;
  lines_ = checkpoint_line(state_);
  flush();
  run_file_.sync();
  checkpointed_bytes_ = run_bytes_;
  last_checkpoint_ = Clock::now();
}

void RunLog::replace() {
  output_->replace();
  rename_durably(replacement_of(run_path_), run_path_);
}

}  // namespace beltscan
