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

// Reading many files in parallel. The functions here start their own threads and return when those are done.
// Several may run at once on different threads. The structs are plain values, with no locks of their own.
namespace beltscan {

// One of several parts into which a batch is dealt, so that several machines can share it. The default is the
// whole batch.
struct Shard {
  int index = 0;  // from 0 to `count` - 1
  int count = 1;
};

// What to read, and how.
struct Batch {
  // The paths of images, folders, archives and videos, which are read in this order. "-" is standard input.
  std::vector<std::string> inputs;

  // A file that lists more inputs, one a line, or "-" for standard input. By default there is none.
  std::string files_from;

  DecodeOptions options;

  // The number of threads in all, up to 1024. The default of 0 takes every core that the process may use. The
  // results do not depend on it.
  int threads = 0;

  Shard shard;

  // A flag that any thread or a signal handler may set to stop the batch. The frames in flight are then
  // finished, and no more are begun. It must outlive the call. By default there is none.
  const std::atomic<bool>* stop = nullptr;

  // Glob patterns. A file, folder or archive member is left out if its name or its path matches one.
  std::vector<std::string> exclude{};

  // The folder that relative paths start from, for a program that may change its working directory during the
  // batch. Results still name the files as they were given. By default it is the working directory, and
  // decode_to_file accepts no other.
  std::string folder{};
};

// Counts of frames and symbols.
struct Totals {
  std::int64_t frames = 0;
  std::int64_t ok = 0;  // this and the next three count the frames of each Status
  std::int64_t no_read = 0;
  std::int64_t no_code = 0;
  std::int64_t errors = 0;
  std::int64_t symbols = 0;      // symbols that were read
  std::int64_t unread = 0;       // symbols that were seen and not read
  std::int64_t skipped = 0;      // files in folders and archives that are not images
  std::int64_t not_enabled = 0;  // those `no_read` frames in which the options exclude every symbol
  std::int64_t damaged = 0;      // frames with a warning

  // Counts one more frame.
  void add(const FrameResult& frame);
  Totals& operator+=(const Totals& other);

  // The number of frames that show a symbol which the options allow.
  [[nodiscard]] std::int64_t with_symbols() const { return ok + no_read - not_enabled; }

  // The percentage of those frames in which a symbol was read, or nothing if there are no such frames.
  [[nodiscard]] std::optional<double> read_rate() const;
};

// The files in folders and archives that were passed over because they are not images.
struct SkippedFiles {
  // The paths of the first hundred.
  std::vector<std::string> names;

  // How many have each extension. An extension is in small letters with its dot, or is "" if there is none.
  std::map<std::string, std::int64_t> by_extension;

  // Counts one more file.
  void add(std::string_view path);

  // How many there are in all.
  [[nodiscard]] std::int64_t count() const;
};

// How a batch went.
struct BatchReport {
  Totals totals;
  Totals resumed;             // the part of `totals` that an earlier run had done
  bool finished = true;       // false if Batch::stop ended it early
  int threads = 1;            // how many were used
  double seconds = 0;         // from start to end, by the clock
  double serial_seconds = 0;  // spent listing inputs and writing results, which more cores cannot speed up
  Totals gone{};              // the part of `resumed` whose files are no longer among the inputs
  SkippedFiles skipped{};
  std::vector<std::string> warnings{};  // about the run as a whole, a line each
};

// This is called with each frame that has been decoded, in input order. Calls may come from any thread, but
// never two at once. An exception that it throws ends the batch, and is passed on to the caller.
using FrameCallback = std::function<void(const FrameResult& frame, const Totals& so_far)>;

// Decodes a batch in parallel. Only a few frames for each thread are in memory, however large the batch is.
//
// An input that cannot be read gives a frame with Status::kError, and the batch goes on. Throws UsageError if
// the shard or the number of threads is out of range, or if `files_from` cannot be read. Throws Error if the
// threads cannot be started.
BatchReport decode_batch(const Batch& batch, const FrameCallback& on_frame);

// Gives one result, with a `pass`, for each symbol that went by in a sequence. A sequence is a video, several
// videos that continue each other, a file of several pages, or the images of a folder.
//
// In the totals, only `frames` and `damaged` count frames, and the rest count passes. Shards are dealt whole
// files and folders, so a symbol that is in the files of two shards is counted by both until merge_shards
// joins them. Errors are as in decode_batch.
BatchReport find_passes(const Batch& batch, const FrameCallback& on_pass);

// Where decode_to_file writes, and in which format.
struct Destination {
  // The results file. If it is empty or "-", the results go to standard output.
  std::string path;

  Formatter formatter;

  // Records each frame in a run file, named `path` + ".run". Resuming and merge_shards need that file.
  bool keep_run_file = false;

  // If there is a run file, brings the earlier results up to date. Only frames that are new, have changed or
  // ended in an error are then decoded.
  bool resume = false;
};

// Decodes a batch and streams its results to a file. If Formatter::passes is set, it finds passes instead.
// Results that are already in the file stay there until the new ones are complete.
//
// Throws what decode_batch throws. It also throws UsageError if the file is one of the inputs or the earlier
// run cannot be resumed, and Error if the file cannot be written or another run is writing it.
BatchReport decode_to_file(const Batch& batch, const Destination& destination,
                           const FrameCallback& on_frame = {});

// Counts the frames to expect from the files' names alone, for a progress display. It returns 0 if an
// archive, a video or a stream hides the number. Throws UsageError if `files_from` cannot be read.
std::int64_t estimate_frames(const Batch& batch);

}  // namespace beltscan
