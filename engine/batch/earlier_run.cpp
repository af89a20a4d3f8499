#include "batch/earlier_run.h"

#include <fmt/core.h>

#include <filesystem>

#include "batch/first_run_file.h"
#include "batch/run_log.h"
#include "beltscan/error.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

bool is_unedited(const std::string& path, const Checkpoint& checkpoint, const Formatter& formatter) {
  std::error_code ignored;
  const auto size = static_cast<std::int64_t>(fs::file_size(path, ignored));
  return (!checkpoint.finished || size == checkpoint.bytes + std::ssize(formatter.footer())) &&
         begins_with_checkpoint(path, checkpoint);
}

// The results are renamed before their run file is.
void settle_replacement(const Destination& destination, const OutputFile& output) {
  const std::string run_file = run_file_of(destination.path);
  std::error_code ignored;
  if (fs::exists(replacement_of(run_file), ignored) && !fs::exists(output.replacement_path(), ignored)) {
    RunFileReader reader(replacement_of(run_file));
    Checkpoint last;
    while (reader.next(last)) continue;
    if (last.finished && is_unedited(destination.path, last, destination.formatter))
      rename_durably(replacement_of(run_file), run_file);
  }
  fs::remove(replacement_of(run_file), ignored);
  fs::remove(output.replacement_path(), ignored);
}

// The records whose rows are in one file, up to its last checkpoint.
struct Section {
  std::deque<History::Entry> entries;
  std::optional<Checkpoint> last;
  std::int64_t whole_bytes = 0;
};

Section read_section(RunFileReader& reader, bool is_staged, const Formatter& formatter) {
  Section section;
  std::int64_t rows_at = std::ssize(formatter.header());
  const auto add = [&](const ItemRecord& record, std::int64_t line_at) {
    if (record.bytes > 0 && rows_at > std::ssize(formatter.header()))
      rows_at += std::ssize(formatter.separator());
    section.entries.emplace_back(record, line_at, is_staged, rows_at);
    rows_at += record.bytes;
  };
  std::size_t counted = 0;
  for (Checkpoint checkpoint;
       !checkpoint.finished && reader.next(checkpoint, add) && checkpoint.bytes == rows_at;) {
    checkpoint.lengths = {};
    section.last = checkpoint;
    section.whole_bytes = reader.whole_bytes();
    counted = section.entries.size();
  }
  section.entries.erase(section.entries.begin() + static_cast<std::ptrdiff_t>(counted),
                        section.entries.end());
  return section;
}

void require_same_run(const RunHeader& header, const RunHeader& earlier, const std::string& run_file) {
  std::string difference = header.difference_from(earlier);
  if (difference.empty() && earlier.shard.index != header.shard.index) difference = "another shard";
  if (difference.empty()) return;
  throw UsageError(fmt::format("cannot resume: {} is from a run with {}; leave out --resume to start afresh",
                               run_file, difference));
}

}  // namespace

void require_unedited(const std::string& path, const Checkpoint& checkpoint, const Destination& destination) {
  if (is_unedited(path, checkpoint, destination.formatter)) return;
  throw UsageError(
      fmt::format("cannot resume: {} has changed since {} was written; leave out --resume to start afresh",
                  path, run_file_of(destination.path)));
}

std::optional<EarlierRun> take_up_earlier_run(const Destination& destination, const RunHeader& header,
                                              OutputFile& output, History& history) {
  settle_replacement(destination, output);
  const std::string run_file = run_file_of(destination.path);
  std::error_code ignored;
  if (!fs::exists(run_file, ignored)) return std::nullopt;
  std::optional<RunFileReader> reader(run_file);
  if (!reader->header()) return std::nullopt;
  require_same_run(header, *reader->header(), run_file);
  if (reader->header()->format_version == 1) {
    if (!upgrade_run_file(*reader, header, destination, output)) return std::nullopt;
    reader.emplace(run_file);
  }

  EarlierRun earlier{*reader->header(), {}};
  const auto take = [&](Section section, bool is_staged) {
    history.add(std::move(section.entries));
    earlier.last = *section.last;
    earlier.is_staged = is_staged;
    earlier.whole_bytes = section.whole_bytes;
  };
  if (!earlier.header.staged) {
    Section published = read_section(*reader, false, destination.formatter);
    if (!published.last || (published.last->bytes > 0 && fs::is_empty(destination.path, ignored)))
      return std::nullopt;
    require_unedited(destination.path, *published.last, destination);
    take(std::move(published), false);
    if (!earlier.last.finished) return earlier;
  }
  // What the stage held can be decoded again.
  Section staged = read_section(*reader, true, destination.formatter);
  if (staged.last && !staged.last->finished && begins_with_checkpoint(output.staging_path(), *staged.last))
    take(std::move(staged), true);
  return earlier.whole_bytes > 0 ? std::optional(earlier) : std::nullopt;
}

}  // namespace beltscan
