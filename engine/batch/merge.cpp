#include "beltscan/merge.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "batch/output_file.h"
#include "batch/passes/segment_joiner.h"
#include "batch/run_file.h"
#include "beltscan/error.h"
#include "beltscan/files.h"

namespace beltscan {
namespace {

constexpr std::size_t kCopiedAtOnce = 1 << 16;

// A finished shard, read item by item.
class Part {
 public:
  explicit Part(const std::string& results) : path(results) {
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) throw UsageError(path + " is missing");
    if (!std::filesystem::exists(run_file_of(path), ignored))
      throw UsageError(fmt::format("{} has no {} beside it, so it is no shard", path, run_file_of(path)));
    RunFileReader reader(run_file_of(path));
    while (reader.next(end)) continue;
    if (!reader.header() || !end.finished)
      throw UsageError(path + " is unfinished; run its shard again with --resume");
    header = *reader.header();
    if (!begins_with_checkpoint(path, end))
      throw UsageError(fmt::format("{} has changed since {} was written", path, run_file_of(path)));
  }

  void open(const Formatter& formatter) {
    checkpoints_.emplace(run_file_of(path));
    results_ = File::open_to_read(path);
    results_.seek(std::ssize(formatter.header()));
  }

  // The record of its next item. Only a run file of version 2 or later has those.
  ItemRecord next_record() {
    const auto keep = [&](const ItemRecord& record, std::int64_t /*line_at*/) {
      if (record.has_rows()) records_.push_back(record);
    };
    while (records_.empty()) {
      if (!checkpoints_->next(current_, keep)) throw UsageError(run_file_of(path) + " is damaged");
    }
    ItemRecord record = std::move(records_.front());
    records_.pop_front();
    return record;
  }

  // The bytes of its next item, or -1 after the last.
  std::int64_t next_length() {
    while (taken_ == current_.lengths.size()) {
      if (!checkpoints_->next(current_)) return -1;
      taken_ = 0;
    }
    return current_.lengths[taken_++];
  }

  void take(std::int64_t count, std::string& text) {
    if (count < 0 || count > end.bytes) throw UsageError(run_file_of(path) + " is damaged");
    text.resize(text.size() + count);
    const std::span target(reinterpret_cast<std::uint8_t*>(text.data()) + text.size() - count, count);
    if (results_.read(target) != target.size()) throw UsageError(run_file_of(path) + " is damaged");
  }

  std::string path;
  RunHeader header;
  Checkpoint end;

 private:
  std::optional<RunFileReader> checkpoints_;
  Checkpoint current_;
  std::size_t taken_ = 0;
  std::deque<ItemRecord> records_;
  File results_;
};

std::vector<Part> whole_set(const std::vector<std::string>& paths) {
  std::vector<Part> parts;
  for (const std::string& path : paths) {
    // A shell pattern such as part-* takes in the run files too.
    const auto is_run_file_of = [&](const std::string& other) { return run_file_of(other) == path; };
    if (std::none_of(paths.begin(), paths.end(), is_run_file_of)) parts.emplace_back(path);
  }
  if (parts.empty()) throw UsageError("merge needs the results of each shard");
  std::stable_sort(parts.begin(), parts.end(),
                   [](const Part& a, const Part& b) { return a.header.shard.index < b.header.shard.index; });
  const Part& first = parts.front();
  int expected = 0;
  for (const Part& part : parts) {
    std::string difference = part.header.difference_from(first.header);
    if (difference.empty() && part.header.inputs != first.header.inputs) difference = "other inputs";
    if (difference.empty() && part.end.position != first.end.position)
      difference = "other frames in its inputs";
    if (!difference.empty())
      throw UsageError(
          fmt::format("{} is from another run than {}: it had {}", part.path, first.path, difference));
    if (part.header.shard.index < expected)
      throw UsageError(fmt::format("{} repeats shard {}", part.path, part.header.shard.index));
    if (part.header.shard.index > expected) break;
    ++expected;
  }
  if (expected < first.header.shard.count)
    throw UsageError(fmt::format("shard {}/{} is missing", expected, first.header.shard.count));
  return parts;
}

void copy_whole(Part& part, const Formatter& formatter, File& output) {
  for (std::int64_t left = part.end.bytes - std::ssize(formatter.header()); left > 0; left -= kCopiedAtOnce) {
    std::string text;
    part.take(std::min<std::int64_t>(left, kCopiedAtOnce), text);
    output.write(text);
  }
}

// Items were dealt to the shards in turn.
void interleave(std::vector<Part>& parts, const Formatter& formatter, File& output) {
  std::string text;
  std::string skipped;
  for (std::int64_t item = 0; item < parts.front().end.position.items; ++item) {
    Part& part = parts[item % parts.size()];
    if (item > 0) text += formatter.separator();
    if (item >= std::ssize(parts)) part.take(std::ssize(formatter.separator()), skipped);
    skipped.clear();
    part.take(part.next_length(), text);
    if (text.size() < kCopiedAtOnce) continue;
    output.write(text);
    text.clear();
  }
  output.write(text);
}

// Passes are joined where one shard's video continues another's. Returns the totals of what is written.
Totals interleave_passes(std::vector<Part>& parts, const Formatter& formatter, File& output) {
  Totals totals;
  bool has_rows = false;
  const auto write = [&](std::optional<Segment> segment) {
    if (!segment) return;
    const Rows rows = segment->write(formatter);
    totals += segment->record.totals;
    if (!rows.text.empty() && std::exchange(has_rows, true)) output.write(formatter.separator());
    output.write(rows.text);
  };
  SegmentJoiner joiner;
  for (std::int64_t item = 0; item < parts.front().end.position.items; ++item) {
    Part& part = parts[item % parts.size()];
    const ItemRecord record = part.next_record();
    std::string text;
    if (item >= std::ssize(parts)) part.take(std::ssize(formatter.separator()), text);
    text.clear();
    part.take(record.bytes, text);
    auto segment = Segment::stored(record, text);
    if (!segment) throw UsageError(run_file_of(part.path) + " is damaged");
    write(joiner.push(std::move(*segment)));
  }
  write(joiner.flush());
  return totals;
}

}  // namespace

Totals merge_shards(const std::vector<std::string>& paths, const std::string& output) {
  std::vector<std::string> inputs = paths;
  for (const std::string& path : paths) inputs.push_back(run_file_of(path));
  refuse_to_overwrite_input(output, inputs);
  std::vector<Part> parts = whole_set(paths);
  const Formatter formatter{parts.front().header.format, true, parts.front().header.passes};
  const bool names_a_format = format_for(output) != Format::kCsv || output.ends_with(".csv");
  if (names_a_format && format_for(output) != formatter.format)
    throw UsageError(fmt::format("the parts are not in the format that the name {} says", output));

  Totals totals;
  for (Part& part : parts) {
    part.open(formatter);
    totals += part.end.totals;
  }
  OutputFile merged(output);
  merged.begin(true, 0);
  merged.file().write(formatter.header());
  if (parts.size() == 1) {
    copy_whole(parts.front(), formatter, merged.file());
  } else if (formatter.passes) {
    totals = interleave_passes(parts, formatter, merged.file());
  } else {
    interleave(parts, formatter, merged.file());
  }
  totals.skipped = parts.front().end.totals.skipped;  // every shard saw them all
  merged.file().write(formatter.footer());
  merged.publish();
  std::error_code ignored;
  if (!merged.is_stream())
    std::filesystem::remove(run_file_of(output), ignored);  // it described other results
  return totals;
}

}  // namespace beltscan
