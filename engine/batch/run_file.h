#pragma once

#include <optional>

#include "batch/file_window.h"
#include "batch/fingerprint.h"
#include "batch/item_record.h"

// FILE.run records a run whose results are FILE. It is JSON Lines: a header, then records of items
// (item_record.h), and among them checkpoints.
//
//   {"format_version": 3, "version": "0.3.0", "inputs": [...], "options": "...", "format": "csv",
//    "shard": [0, 3], "passes": false, "numbering": 2, "staged": false}
//   {"items": 900, "names": N, "bytes": 81234, "content": N, "totals": [...], "finished": false}
//
// A checkpoint is written after the rows of the records before it have reached the disk, and what follows the
// last whole one is ignored. `names` and `content` are fingerprints of the item names, once finished, and of
// the results so far. Rows lie in the order of their records: in FILE up to a finished checkpoint, and in
// FILE.partial after it, or from the start if `staged`. A run only adds to these files. If that leaves other
// than its results in FILE, it then writes FILE.new and FILE.run.new, and renames them in that order.
//
// Version 2 has no `segment` in its records. Version 1 has no `version`, `passes`, `numbering` or records. A
// shard's checkpoints have `lengths`, the bytes of each item's rows since the one before, and a staged run
// ends by renaming FILE.partial.
namespace beltscan {

// A place in the list of a batch's items, counting those of every shard.
struct Position {
  std::int64_t items = 0;
  Fingerprint names;  // the names of the items before it

  void pass(const std::string& name) {
    ++items;
    names.add({name.c_str(), name.size() + 1});
  }
  bool operator==(const Position&) const = default;
};

struct RunHeader {
  std::vector<std::string> inputs;  // a file is named with its size
  std::string options;
  Format format = Format::kCsv;
  Shard shard;
  bool staged = false;  // the results are in FILE.partial until they are finished
  bool first_numbering = false;
  bool passes = false;
  std::string version{};   // the program's version
  int format_version = 0;  // that of the file which it was read from

  static RunHeader of(const Batch& batch, const Formatter& formatter);

  // Says in words how two runs differ, apart from their shards and their inputs' sizes. It is empty if they
  // do not.
  [[nodiscard]] std::string difference_from(const RunHeader& other) const;
};

std::string_view without_size(std::string_view input);

struct Checkpoint {
  Position position;
  std::int64_t bytes = 0;  // without the footer
  Fingerprint content;
  Totals totals;
  std::vector<std::int64_t> lengths;  // as read from a shard's file
  bool finished = false;
};

inline std::string run_file_of(const std::string& results) {
  return results + ".run";
}

// Reads a run file. Throws UsageError for a file that is no run file, or is of a later format.
class RunFileReader {
 public:
  explicit RunFileReader(const std::string& path);

  // There is no header if a crash came before it was whole.
  [[nodiscard]] const std::optional<RunHeader>& header() const { return header_; }

  using RecordVisitor = std::function<void(const ItemRecord&, std::int64_t line_at)>;
  // Visits the records up to the next checkpoint. If no whole checkpoint follows them, it returns false and
  // leaves `checkpoint` alone.
  bool next(Checkpoint& checkpoint, const RecordVisitor& visit = {});
  [[nodiscard]] std::int64_t whole_bytes() const { return whole_bytes_; }

 private:
  FileWindow file_;
  std::optional<RunHeader> header_;
  std::int64_t whole_bytes_ = 0;
};

// Whether a run file beside these results says that the last run on them did not finish.
bool is_of_unfinished_run(const std::string& results);

// Whether the results at `path` are still those that `checkpoint` describes.
bool begins_with_checkpoint(const std::string& path, const Checkpoint& checkpoint);

std::string header_line(const RunHeader& header);
std::string checkpoint_line(const Checkpoint& checkpoint);

}  // namespace beltscan
