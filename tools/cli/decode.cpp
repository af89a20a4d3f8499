#include <fmt/core.h>
#include <unistd.h>

#include <charconv>
#include <csignal>
#include <filesystem>
#include <limits>
#include <memory>

#include "beltscan/error.h"
#include "beltscan/files.h"
#include "decode_options.h"
#include "progress.h"
#include "summary.h"

namespace beltscan::cli {
namespace {

constexpr std::int64_t kErrorsToShow = 10;

std::atomic<bool> stop_requested = false;

// The handler is for one signal only: a second one ends the process at once.
void stop_on_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_requested = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  for (const int signal : {SIGINT, SIGTERM}) ::sigaction(signal, &action, nullptr);
}

Shard parse_shard(const std::string& text) {
  Shard shard{-1, 0};
  const char* end = text.data() + text.size();
  const char* slash = std::from_chars(text.data(), end, shard.index).ptr;
  const bool whole = slash != end && *slash == '/' && std::from_chars(slash + 1, end, shard.count).ptr == end;
  if (!whole || shard.index < 0 || shard.index >= shard.count) {
    throw UsageError(fmt::format("--shard takes I/N with I from 0 to N-1, not '{}'", text));
  }
  return shard;
}

struct Decode {
  Batch batch;
  Destination destination;
  std::optional<Format> format;
  std::string summary;
  int min_frames = 0;
  bool passes = false;
  bool no_formula_guard = false;
  bool quiet = false;

  void settle_arguments() {
    if (batch.inputs.empty() && batch.files_from.empty())
      throw UsageError(fmt::format("{} needs an input: an image, a video, a folder or an archive",
                                   passes ? "passes" : "decode"));
    if (destination.path == "-") destination.path.clear();
    if (destination.path.empty() && (destination.resume || destination.keep_run_file))
      throw UsageError("--shard and --resume need -o FILE");
    destination.formatter = {format.value_or(format_for(destination.path)), !no_formula_guard, passes};
    batch.stop = &stop_requested;
    if (summary.empty()) return;
    std::vector<std::string> inputs = batch.inputs;
    inputs.push_back(batch.files_from);
    refuse_to_overwrite_input(summary, inputs);
    const auto place = [](const std::string& path) {
      return std::filesystem::absolute(path).lexically_normal();
    };
    if (destination.path.empty() ? summary == "-" : place(summary) == place(destination.path))
      throw UsageError("--summary and -o name the same file");
  }

  [[nodiscard]] BatchReport decode() const {
    const bool results_on_terminal = destination.path.empty() && ::isatty(STDOUT_FILENO) == 1;
    ProgressLine progress(batch, quiet || results_on_terminal);
    std::int64_t errors = 0;
    return decode_to_file(batch, destination, [&](const FrameResult& frame, const Totals& totals) {
      if (frame.status == Status::kError && ++errors <= kErrorsToShow && !quiet) {
        progress.clear();
        say(fmt::format("{}: {}", frame.file, frame.detail));
      }
      progress.update(totals);
    });
  }

  [[nodiscard]] ExitStatus status_of(const BatchReport& report) const {
    const auto sound = [](const Totals& totals) { return totals.frames - totals.errors; };
    const std::int64_t frames = sound(report.totals) - sound(report.gone);
    if (frames >= min_frames) return report.totals.errors > 0 ? ExitStatus::kBadInput : ExitStatus::kFinished;
    say(fmt::format("only {} frames are there and could be read, and --min-frames asks for {}", frames,
                    min_frames));
    return ExitStatus::kRegression;
  }

  ExitStatus run() {
    settle_arguments();
    stop_on_signals();
    const BatchReport report = decode();
    if (!quiet) {
      for (const std::string& warning : report.warnings) say(warning);
      if (report.totals.skipped > 0) say(skipped_line(report));
      say(summary_line(report, passes));
    }
    if (!summary.empty()) write_file(summary, summary_json(report));
    if (report.finished) return status_of(report);
    say(destination.path.empty() ? "stopped; only a run with -o FILE can go on, with --resume"
                                 : "stopped; to go on, run the same command with --resume");
    return ExitStatus::kFailed;
  }
};

Action declare(Arguments& arguments, bool passes) {
  const auto command = std::make_shared<Decode>();
  Decode& own = *command;
  own.passes = passes;
  arguments.list("INPUT", own.batch.inputs, "Images, folders, archives, videos, or - for standard input");
  arguments.text("-o,--output", "FILE", own.destination.path,
                 "Where the results go (default: standard output)");
  arguments.choice(
      "--format", {"csv", "json", "jsonl"}, [&own](int index) { own.format = static_cast<Format>(index); },
      "Default: by the output's extension, else csv");
  declare_decode_options(arguments, own.batch.options);
  declare_threads(arguments, own.batch.threads);
  arguments.text("--files-from", "FILE", own.batch.files_from, "Take inputs from a list, one a line");
  const auto set_shard = [&own](const std::string& text) {
    own.batch.shard = parse_shard(text);
    own.destination.keep_run_file = true;
  };
  arguments.parsed("--shard", "I/N", set_shard, "Decode the I-th of N parts, from 0");
  arguments.flag("--resume", own.destination.resume,
                 "Decode only what earlier runs on this output have not; safe to pass always");
  arguments.parsed(
      "--exclude", "GLOB", [&own](const std::string& glob) { own.batch.exclude.push_back(glob); },
      "Leave out files and folders whose name or path matches; may be repeated");
  arguments.number("--min-frames", own.min_frames, 0, std::numeric_limits<int>::max(),
                   "Exit with status 4 if fewer frames are there and can be read");
  arguments.flag("--no-formula-guard", own.no_formula_guard,
                 "Put no ' before CSV cells that begin with = + - or @");
  arguments.text("--summary", "FILE", own.summary, "Write the run's totals and timings as JSON");
  arguments.flag("-q,--quiet", own.quiet, "No progress or summary on standard error");
  return [command] { return command->run(); };
}

}  // namespace

Action decode_command(Arguments& arguments) {
  return declare(arguments, false);
}

Action passes_command(Arguments& arguments) {
  return declare(arguments, true);
}

}  // namespace beltscan::cli
