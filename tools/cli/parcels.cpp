// The commands `reconcile` and `find`.

#include "beltscan/parcels.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "beltscan/error.h"
#include "beltscan/files.h"
#include "command.h"

namespace beltscan::cli {
namespace {

constexpr const char* kResultsHelp = "Results of decode or passes in any format, or folders of them";
constexpr const char* kPatternHelp = "What the end of a path holds, as in {camera}/{time}.jpg";

bool is_page(const std::string& path) {
  std::string ending = std::filesystem::path(path).extension();
  std::ranges::transform(ending, ending.begin(), [](unsigned char letter) { return std::tolower(letter); });
  return ending == ".html" || ending == ".htm";
}

// -o may be given more than once, so that one reading of the results gives both a page and a table.
void declare_outputs(Arguments& arguments, std::vector<std::string>& outputs) {
  arguments.parsed(
      "-o,--output", "FILE", [&outputs](const std::string& path) { outputs.push_back(path); },
      "A .csv, .json, .jsonl or .html file; it may be given several times (default: CSV on standard output)");
}

void settle_outputs(std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  if (outputs.empty()) outputs.emplace_back("-");
  for (const std::string& path : outputs) refuse_to_overwrite_input(path, inputs);
}

void say_all(const ParcelNotes& notes) {
  for (const std::string& line : notes.warnings) say(line);
  for (const std::string& line : notes.errors) say(line);
}

ExitStatus status_of(const ParcelNotes& notes, bool lacks_a_number) {
  if (lacks_a_number) return ExitStatus::kRegression;
  return notes.errors.empty() ? ExitStatus::kFinished : ExitStatus::kBadInput;
}

struct ReconcileCommand {
  ReconcileOptions options;
  std::vector<std::string> outputs;
  bool fail_on_missing = false;

  ExitStatus run() {
    std::vector<std::string> inputs = options.results;
    inputs.push_back(options.manifest);
    settle_outputs(outputs, inputs);
    const Reconciliation parcels = reconcile(options);
    say_all(parcels.notes());
    for (const std::string& path : outputs)
      is_page(path) ? write_file(path, parcels.page()) : parcels.write(path, format_for(path));
    using enum ParcelStatus;
    say(fmt::format("{} expected: {} seen, {} repeated, {} missing; {} unexpected",
                    std::ssize(parcels) - parcels.count(kUnexpected), parcels.count(kSeen),
                    parcels.count(kRepeated), parcels.count(kMissing), parcels.count(kUnexpected)));
    return status_of(parcels.notes(), fail_on_missing && parcels.count(kMissing) > 0);
  }
};

std::string rows_of(const Sightings& sightings, Format format) {
  const Formatter formatter = {format};
  std::string text(formatter.header());
  for (const Sightings::One& one : sightings.found)
    text.append(&one != sightings.found.data() ? formatter.separator() : "")
        .append(formatter.frame(one.frame));
  return text.append(formatter.footer());
}

struct FindCommand {
  FindOptions options;
  std::vector<std::string> outputs;

  ExitStatus run() {
    settle_outputs(outputs, options.results);
    const Sightings sightings = find_number(options);
    say_all(sightings.notes);
    for (const std::string& path : outputs)
      write_file(path,
                 is_page(path) ? sightings_page(options, sightings) : rows_of(sightings, format_for(path)));
    const std::size_t count = sightings.found.size();
    say(count == 0 ? options.number + " was not found"
                   : fmt::format("{} sighting{} of {}", count, count == 1 ? "" : "s", options.number));
    return status_of(sightings.notes, count == 0);
  }
};

}  // namespace

Action reconcile_command(Arguments& arguments) {
  const auto command = std::make_shared<ReconcileCommand>();
  ReconcileCommand& own = *command;
  arguments.required("MANIFEST", own.options.manifest,
                     "The numbers that should have gone by: a CSV or a plain list");
  arguments.list("RESULTS", own.options.results, kResultsHelp);
  declare_outputs(arguments, own.outputs);
  arguments.text(
      "--column", "NAME", own.options.column,
      "The manifest's column of numbers, by name or position (default: the one that matches most)");
  arguments.text("--pattern", "TEXT", own.options.pattern, kPatternHelp);
  arguments.number("--repeat-after", own.options.repeat_after, 0, 1e9,
                   "Seconds without a number, after which a camera's next read is a repeat (default: 60)");
  arguments.flag("--fail-on-missing", own.fail_on_missing, "Exit with status 4 if a number is missing");
  return [command] { return command->run(); };
}

Action find_command(Arguments& arguments) {
  const auto command = std::make_shared<FindCommand>();
  FindCommand& own = *command;
  arguments.required("NUMBER", own.options.number,
                     "A symbol's text, or its tracking number as people type it");
  arguments.list("RESULTS", own.options.results, kResultsHelp);
  declare_outputs(arguments, own.outputs);
  arguments.text("--pattern", "TEXT", own.options.pattern, kPatternHelp);
  arguments.text("--images", "FOLDER", own.options.images, "Where relative paths in the results start from");
  return [command] { return command->run(); };
}

}  // namespace beltscan::cli
