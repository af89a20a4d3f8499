#include "batch/first_run_file.h"

#include <filesystem>
#include <set>

#include "batch/earlier_run.h"
#include "batch/file_stamp.h"
#include "batch/inputs.h"
#include "batch/output/escapes.h"
#include "batch/output/results_reader.h"
#include "beltscan/error.h"
#include "media/containers/file_names.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

// Turns the frames of a results file back into the items that they came from.
class Records {
 public:
  Records(const std::string& results, const Formatter& formatter, std::vector<std::int64_t> lengths,
          std::set<std::string> changed, File& run_file)
      : results_(results),
        formatter_(formatter),
        lengths_(std::move(lengths)),
        changed_(std::move(changed)),
        run_file_(&run_file),
        end_(std::ssize(formatter.header())) {}

  void add(const FrameResult& frame) {
    const std::int64_t separator = record_ ? std::ssize(formatter_.separator()) : 0;
    if (goes_on_with(frame)) {
      record_->bytes += separator;
    } else {
      close();
      open(frame);
    }
    end_ += separator;
    const std::int64_t bytes = bytes_of(frame);
    record_->bytes += bytes;
    end_ += bytes;
    record_->totals.add(frame);
  }

  // Returns where the last rows end.
  std::int64_t finish() {
    close();
    run_file_->write(lines_);
    return end_;
  }

 private:
  // Whether the frame belongs to the open item. A shard recorded where its items end, and otherwise items are
  // as they would be listed now.
  [[nodiscard]] bool goes_on_with(const FrameResult& frame) const {
    if (!record_) return false;
    if (closed_ < lengths_.size()) return record_->bytes < lengths_[closed_];
    return frame.file == record_->name && frame.page > 0 && is_named_like_frame(frame.file);
  }

  // No row holds a line feed, and a JSON object is one line that ends in the separator or the footer.
  std::int64_t bytes_of(const FrameResult& frame) {
    if (formatter_.format == Format::kJson)
      return static_cast<std::int64_t>(results_.line_at(end_).rfind('}') + 1);
    std::int64_t bytes = 0;
    std::size_t rows = formatter_.format == Format::kCsv ? frame.symbols.size() + frame.unread.size() : 1;
    for (rows = std::max<std::size_t>(rows, 1); rows > 0; --rows)
      bytes += std::ssize(results_.line_at(end_ + bytes));
    return bytes;
  }

  void open(const FrameResult& frame) {
    if (holder_.empty() || (frame.file != holder_ && !frame.file.starts_with(holder_ + '/'))) {
      const bool is_piped = frame.file == "-" || frame.file.starts_with("-/");
      holder_ = is_piped ? "-" : holder_of(frame.file);
      struct stat status {};
      const bool is_trusted =
          !is_piped && !changed_.contains(holder_) && ::stat(holder_.c_str(), &status) == 0;
      stamp_ = is_trusted ? FileStamp::of(status).value : 0;
    }
    const auto holder_size = static_cast<std::uint32_t>((holder_.empty() ? frame.file : holder_).size());
    record_ = {ItemRecord::Kind::kFrames, frame.file,  frame.page,
               ItemRecord::kAnyOrdinal,   holder_size, stamp_};
  }

  void close() {
    constexpr std::size_t kBlockBytes = 1 << 16;
    if (!record_) return;
    if (record_->totals.errors > 0) record_->kind = ItemRecord::Kind::kFailed;
    record_->append_line(lines_);
    if (lines_.size() >= kBlockBytes) {
      run_file_->write(lines_);
      lines_.clear();
    }
    ++closed_;
  }

  FileWindow results_;
  Formatter formatter_;
  std::vector<std::int64_t> lengths_;
  std::set<std::string> changed_;
  File* run_file_;
  std::int64_t end_;
  std::optional<ItemRecord> record_;
  std::size_t closed_ = 0;
  std::string holder_;
  std::uint64_t stamp_ = 0;
  std::string lines_;
};

std::set<std::string> inputs_of_another_size(const RunHeader& earlier, const RunHeader& now) {
  std::set<std::string> names;
  for (std::size_t index = 0; index < now.inputs.size(); ++index) {
    if (now.inputs[index] != earlier.inputs[index])
      names.insert(unescape_file_name(without_size(now.inputs[index])));
  }
  return names;
}

}  // namespace

bool upgrade_run_file(RunFileReader& reader, const RunHeader& now, const Destination& destination,
                      OutputFile& output) {
  RunHeader header = *reader.header();
  Checkpoint last;
  std::vector<std::int64_t> lengths;
  while (reader.next(last)) lengths.insert(lengths.end(), last.lengths.begin(), last.lengths.end());
  if (last.bytes == 0 && !last.finished) return false;
  // A finished run's stage may already be in its place.
  if (header.staged && last.finished && begins_with_checkpoint(output.staging_path(), last)) {
    output.begin(true, static_cast<std::int64_t>(fs::file_size(output.staging_path())));
    output.publish();
  }
  header.staged = header.staged && !last.finished;
  const std::string results = header.staged ? output.staging_path() : destination.path;
  std::error_code ignored;
  if (!fs::exists(results, ignored) || (last.bytes > 0 && fs::is_empty(results, ignored))) return false;
  require_unedited(results, last, destination);
  if (!last.finished) {
    output.begin(header.staged, last.bytes);
    output.file().write(destination.formatter.footer());
  }

  const std::string run_file = run_file_of(destination.path);
  File upgraded = File::create(run_file + ".partial");
  upgraded.write(header_line(header));
  Records records(results, destination.formatter, std::move(lengths), inputs_of_another_size(header, now),
                  upgraded);
  if (last.bytes > std::ssize(destination.formatter.header()))
    read_results(results, [&](const StoredFrame& frame) { records.add(frame.result); });
  if (records.finish() != last.bytes) {
    fs::remove(upgraded.name(), ignored);
    throw UsageError("cannot resume: the rows of " + results +
                     " cannot be told apart; leave out --resume to start afresh");
  }
  upgraded.write(checkpoint_line(last));
  upgraded.sync();
  rename_durably(upgraded.name(), run_file);
  return true;
}

}  // namespace beltscan
