#include "beltscan/report.h"

#include <filesystem>
#include <memory>

#include "beltscan/error.h"
#include "beltscan/files.h"
#include "command.h"

namespace beltscan::cli {
namespace {

constexpr std::size_t kAlertsToShow = 20;

struct ReportCommand {
  ReportOptions options;
  std::string output;
  std::string parcels;
  std::string summary;
  bool fail_on_alert = false;

  ExitStatus run() {
    const bool by_parcel = options.pattern.find("{parcel}") != std::string::npos;
    if (!parcels.empty() && !by_parcel) throw UsageError("--unread-parcels needs a --pattern with {parcel}");
    if (parcels.empty() && by_parcel && output != "-")
      parcels = std::filesystem::path(output).replace_extension(".unread.csv");
    for (const std::string& path : {output, parcels, summary})
      refuse_to_overwrite_input(path, {&options.results, 1});
    if (!summary.empty() && summary == output) throw UsageError("--summary and -o name the same file");
    const Report report = make_report(options);
    if (!report.warning.empty()) say(report.warning);
    write_file(output, report.html);
    if (!parcels.empty()) write_file(parcels, report.unread_parcels);
    if (!summary.empty()) write_file(summary, report.summary);
    if (!fail_on_alert || report.alerts.empty()) return ExitStatus::kFinished;
    for (std::size_t index = 0; index < std::min(report.alerts.size(), kAlertsToShow); ++index)
      say(report.alerts[index]);
    if (report.alerts.size() > kAlertsToShow)
      say("and " + std::to_string(report.alerts.size() - kAlertsToShow) + " more alerts");
    return ExitStatus::kRegression;
  }
};

}  // namespace

Action report_command(Arguments& arguments) {
  const auto command = std::make_shared<ReportCommand>();
  ReportCommand& own = *command;
  arguments.required("RESULTS", own.options.results, "A results file, in any format");
  arguments.required("-o,--output", own.output, "The HTML page");
  arguments.text(
      "--pattern", "TEXT", own.options.pattern,
      "What the end of a path holds, as in {camera}/{time}_{parcel}.jpg or {time:%d-%m-%Y-%H%M%S}.jpg");
  arguments.text("--unread-parcels", "FILE", own.parcels,
                 "The CSV of unread parcels (default: the page's name with .unread.csv)");
  arguments.text("--images", "FOLDER", own.options.images, "Where relative paths in the results start from");
  arguments.number("--gallery", own.options.gallery, 0, 100, "No-read crops to show (default: 48)");
  arguments.text("--summary", "FILE", own.summary, "Write the figures and the alerts as JSON");
  arguments.text("--previous", "FILE", own.options.previous, "An earlier night's summary, to compare with");
  arguments.flag("--fail-on-alert", own.fail_on_alert, "Exit with status 4 if there is an alert");
  return [command] { return command->run(); };
}

}  // namespace beltscan::cli
