#include <fmt/core.h>
#include <unistd.h>

#include <charconv>
#include <csignal>
#include <filesystem>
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
  bool no_formula_guard = false;
  bool quiet = false;

  void settle_arguments() {
    if (batch.inputs.empty() && batch.files_from.empty())
      throw UsageError("decode needs an input: an image, a folder or an archive");
    if (destination.path == "-") destination.path.clear();
    if (destination.path.empty() && (destination.resume || destination.keep_run_file))
      throw UsageError("--shard and --resume need -o FILE");
    destination.formatter = {format.value_or(format_for(destination.path)), !no_formula_guard};
    batch.stop = &stop_requested;
    if (summary.empty()) return;
    std::vector<std::string> inputs = batch.inputs;
    inputs.push_back(batch.files_from);
    refuse_to_overwrite_input(summary, inputs);
    const auto place = [](const std::string& path) {
      return std::filesystem::absolute(path).lexically_normal();
    };
    if (!destination.path.empty() && place(summary) == place(destination.path))
      throw UsageError("--summary and -o name the same file");
  }

  [[nodiscard]] BatchReport decode() const {
    const bool results_on_terminal = destination.path.empty() && ::isatty(STDOUT_FILENO) == 1;
    ProgressLine progress(batch, quiet || results_on_terminal);
    return decode_to_file(batch, destination, [&](const FrameResult& frame, const Totals& totals) {
      if (frame.status == Status::kError && totals.errors <= kErrorsToShow && !quiet) {
        progress.clear();
        say(fmt::format("{}: {}", frame.file, frame.detail));
      }
      progress.update(totals);
    });
  }

  ExitStatus run() {
    settle_arguments();
    stop_on_signals();
    const BatchReport report = decode();
    if (!quiet) say(summary_line(report));
    if (!summary.empty()) write_file(summary, summary_json(report));
    if (report.finished) return report.totals.errors > 0 ? ExitStatus::kBadInput : ExitStatus::kFinished;
    say(destination.path.empty() ? "stopped; only a run with -o FILE can go on, with --resume"
                                 : "stopped; to go on, run the same command with --resume");
    return ExitStatus::kFailed;
  }
};

}  // namespace

Action decode_command(Arguments& arguments) {
  const auto command = std::make_shared<Decode>();
  Decode& own = *command;
  arguments.list("INPUT", own.batch.inputs,
                 "Images, folders, archives, Motion JPEG files, or - for standard input");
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
  arguments.flag("--resume", own.destination.resume, "Go on after an interrupted run; safe to pass always");
  arguments.flag("--no-formula-guard", own.no_formula_guard,
                 "Put no ' before CSV cells that begin with = + - or @");
  arguments.text("--summary", "FILE", own.summary, "Write the run's totals and timings as JSON");
  arguments.flag("-q,--quiet", own.quiet, "No progress or summary on standard error");
  return [command] { return command->run(); };
}

}  // namespace beltscan::cli
