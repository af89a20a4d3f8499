#include "beltscan/report.h"

#include <filesystem>
#include <memory>

#include "beltscan/error.h"
#include "beltscan/files.h"
#include "command.h"

namespace beltscan::cli {
namespace {

struct ReportCommand {
  ReportOptions options;
  std::string output;
  std::string parcels;

  ExitStatus run() {
    const bool by_parcel = options.pattern.find("{parcel}") != std::string::npos;
    if (!parcels.empty() && !by_parcel) throw UsageError("--unread-parcels needs a --pattern with {parcel}");
    if (parcels.empty() && by_parcel && output != "-")
      parcels = std::filesystem::path(output).replace_extension(".unread.csv");
    for (const std::string& path : {output, parcels}) refuse_to_overwrite_input(path, {&options.results, 1});
    const Report report = make_report(options);
    if (!report.warning.empty()) say(report.warning);
    write_file(output, report.html);
    if (!parcels.empty()) write_file(parcels, report.unread_parcels);
    return ExitStatus::kFinished;
  }
};

}  // namespace

Action report_command(Arguments& arguments) {
  const auto command = std::make_shared<ReportCommand>();
  ReportCommand& own = *command;
  arguments.required("RESULTS", own.options.results, "A results file, in any format");
  arguments.required("-o,--output", own.output, "The HTML page");
  arguments.text("--pattern", "TEXT", own.options.pattern,
                 "What the end of a path holds, as in {camera}/{time}_{parcel}.jpg");
  arguments.text("--unread-parcels", "FILE", own.parcels,
                 "The CSV of unread parcels (default: the page's name with .unread.csv)");
  arguments.text("--images", "FOLDER", own.options.images, "Where relative paths in the results start from");
  arguments.number("--gallery", own.options.gallery, 0, 100, "No-read crops to show (default: 48)");
  return [command] { return command->run(); };
}

}  // namespace beltscan::cli
