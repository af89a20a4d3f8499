#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "beltscan/formats.h"
#include "beltscan/options.h"
#include "beltscan/result.h"

namespace beltscan {

// The `index`-th of `count` disjoint parts of a batch, from 0.
struct Shard {
  int index = 0;
  int count = 1;
};

struct Batch {
  // Images, folders, archives and videos; "-" is standard input.
  std::vector<std::string> inputs;
  std::string files_from;  // a file that lists more inputs, one a line, or "-"
  DecodeOptions options;
  int threads = 0;  // in all; 0 means every core that the process may use
  Shard shard;
  const std::atomic<bool>* stop = nullptr;  // once set, frames in flight finish and no more begin
  std::vector<std::string> exclude{};  // globs: files and folders whose name or path matches are left out
  // Where relative paths start from, for a program that may change its working directory meanwhile. Results
  // name the files as they were given. It is not for decode_to_file.
  std::string folder{};
};

struct Totals {
  std::int64_t frames = 0;
  std::int64_t ok = 0;
  std::int64_t no_read = 0;
  std::int64_t no_code = 0;
  std::int64_t errors = 0;
  std::int64_t symbols = 0;
  std::int64_t unread = 0;
  std::int64_t skipped = 0;      // files in folders and archives that are not images
  std::int64_t not_enabled = 0;  // of `no_read`: frames whose symbols are all excluded by the options
  std::int64_t damaged = 0;      // frames with a warning

  void add(const FrameResult& frame);
  Totals& operator+=(const Totals& other);

  // The frames that show a symbol which the options allow, and the percentage of them in which one was read.
  [[nodiscard]] std::int64_t with_symbols() const { return ok + no_read - not_enabled; }
  [[nodiscard]] std::optional<double> read_rate() const;
};

struct SkippedFiles {
  std::vector<std::string> names;                    // the first hundred
  std::map<std::string, std::int64_t> by_extension;  // in small letters, with the dot; "" for none

  void add(std::string_view path);
  [[nodiscard]] std::int64_t count() const;
};

struct BatchReport {
  Totals totals;
  Totals resumed;        // the part of `totals` that an earlier run did
  bool finished = true;  // false if it was stopped
  int threads = 1;
  double seconds = 0;
  double serial_seconds = 0;  // spent listing inputs and writing results, which no more cores can speed up
  Totals gone{};              // the part of `resumed` whose files are no longer among the inputs
  SkippedFiles skipped{};
  std::vector<std::string> warnings{};
};

// Called for each frame that is decoded, in input order, on any thread but on one at a time. It may throw to
// end the batch.
using FrameCallback = std::function<void(const FrameResult& frame, const Totals& so_far)>;

// Decodes a batch in parallel, with a bounded number of frames in memory. An input that cannot be read is a
// frame with Status::kError. Throws UsageError.
BatchReport decode_batch(const Batch& batch, const FrameCallback& on_frame);

// As decode_batch, with one result for each symbol that went by in a video, a file of several pages, or the
// images of a folder. Each has a `pass`. In the totals, only `frames` and `damaged` count frames. Videos that
// continue each other are one sequence. Shards are dealt whole files and folders, and only merge_shards joins
// theirs.
BatchReport find_passes(const Batch& batch, const FrameCallback& on_pass);

struct Destination {
  std::string path;  // empty or "-" for standard output
  Formatter formatter;
  bool keep_run_file = false;  // record the run in `path`.run, so that it can be resumed or merged
  bool resume = false;         // bring the results of an earlier run up to date, if there is a run file
};

// Decodes a batch, or finds its passes if the formatter is for those, and streams the results to a file.
// Results that are already there stay until the new ones are complete. Throws UsageError, or Error if the
// results cannot be written.
BatchReport decode_to_file(const Batch& batch, const Destination& destination,
                           const FrameCallback& on_frame = {});

// How many frames to expect, from the names alone; 0 where an archive or a stream hides that.
std::int64_t estimate_frames(const Batch& batch);

}  // namespace beltscan
