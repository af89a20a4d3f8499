#pragma once

#include <optional>

#include "batch/pipeline.h"
#include "batch/text_file.h"

// FILE.run records a run whose results are FILE. It is JSON Lines, and is only ever added to, so that a crash
// can at worst tear its last line, which is then ignored:
//
//   {"format_version": 1, "inputs": [...], "options": "...", "format": "csv", "shard": [0, 3], "staged":
//   false}
//   {"items": 900, "names": N, "bytes": 81234, "content": N, "totals": [...], "lengths": [...], "finished":
//   false}
//
// Each later line is a checkpoint, written after the results that it speaks of have reached the disk. `names`
// and `content` are fingerprints of the item names and of the results so far. `lengths` are the bytes of each
// item's results since the last checkpoint, by which shards are merged; a run of one shard leaves them out.
namespace beltscan {

struct RunHeader {
  std::vector<std::string> inputs;
  std::string options;
  Format format = Format::kCsv;
  Shard shard;
  bool staged = false;  // the results are in FILE.partial until they are finished

  static RunHeader of(const Batch& batch, const Formatter& formatter);

  // What tells the two runs apart, shards aside, in words; empty if nothing does.
  [[nodiscard]] std::string difference_from(const RunHeader& other) const;
};

struct Checkpoint {
  Position position;
  std::int64_t bytes = 0;  // without the footer
  Fingerprint content;
  Totals totals;
  std::vector<std::int64_t> lengths;
  bool finished = false;
};

inline std::string run_file_of(const std::string& results) {
  return results + ".run";
}

// Throws UsageError for a file that is no run file, or is of a later format.
class RunFileReader {
 public:
  explicit RunFileReader(const std::string& path);

  // Nothing if a crash came before the header was whole.
  [[nodiscard]] const std::optional<RunHeader>& header() const { return header_; }

  // False, leaving `checkpoint` alone, after the last whole one.
  bool next(Checkpoint& checkpoint);
  [[nodiscard]] std::int64_t whole_bytes() const { return whole_bytes_; }

 private:
  bool read_whole_line(std::string& line);

  TextFile file_;
  std::optional<RunHeader> header_;
  std::int64_t whole_bytes_ = 0;
};

// Whether the results at `path` are still those that `checkpoint` speaks of.
bool begins_with_checkpoint(const std::string& path, const Checkpoint& checkpoint);

std::string header_line(const RunHeader& header);
std::string checkpoint_line(const Checkpoint& checkpoint);

}  // namespace beltscan
