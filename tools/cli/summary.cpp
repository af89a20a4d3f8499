#include "summary.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "beltscan/version.h"

namespace beltscan::cli {
namespace {

// Of what this process did, leaving out what it took over from an earlier one.
double per_second(const BatchReport& report, std::int64_t Totals::*count) {
  return report.seconds > 0
             ? static_cast<double>(report.totals.*count - report.resumed.*count) / report.seconds
             : 0;
}

}  // namespace

std::string summary_line(const BatchReport& report, bool of_passes) {
  const Totals& totals = report.totals;
  std::string line =
      fmt::format("{} {} in {} frames ({} ok, {} no-read, {} no-code, {} error)",
                  of_passes ? totals.ok + totals.no_read : totals.symbols, of_passes ? "passes" : "symbols",
                  totals.frames, totals.ok, totals.no_read, totals.no_code, totals.errors);
  if (totals.not_enabled > 0)
    line += fmt::format("; frames with only symbols that are not enabled: {}", totals.not_enabled);
  if (totals.damaged > 0) line += fmt::format("; frames with a warning: {}", totals.damaged);
  if (totals.skipped > 0) line += fmt::format("; other files skipped: {}", totals.skipped);
  if (report.resumed.frames > 0) line += fmt::format("; frames done earlier: {}", report.resumed.frames);
  if (report.seconds > 0)
    line += fmt::format("; {:.2f} s, {:.0f} symbols/s", report.seconds, per_second(report, &Totals::symbols));
  return line;
}

std::string skipped_line(const BatchReport& report) {
  constexpr std::size_t kNamesToShow = 10;
  const std::span names =
      std::span(report.skipped.names).first(std::min(report.skipped.names.size(), kNamesToShow));
  std::string line = fmt::format("skipped, as no frames: {}", fmt::join(names, ", "));
  if (report.totals.skipped == std::ssize(names)) return line;
  line += fmt::format(" and {} more; in all", report.totals.skipped - std::ssize(names));
  for (const auto& [extension, count] : report.skipped.by_extension)
    line += fmt::format(" {} {},", count, extension.empty() ? "without an extension" : extension);
  line.back() = '.';
  return line + " --exclude leaves files out unnamed";
}

std::string summary_json(const BatchReport& report) {
  using Json = nlohmann::ordered_json;
  Json skipped_names = Json::array();
  Json skipped_kinds = Json::object();
  for (const std::string& name : report.skipped.names) skipped_names.push_back(printable(name));
  for (const auto& [extension, count] : report.skipped.by_extension)
    skipped_kinds[printable(extension)] = count;
  Json warnings = Json::array();
  for (const std::string& warning : report.warnings) warnings.push_back(printable(warning));
  const Totals& totals = report.totals;
  const auto rate = totals.read_rate();
  const Json summary = {{"format_version", 1},
                        {"version", version()},
                        {"instruction_set", instruction_set()},
                        {"threads", report.threads},
                        {"finished", report.finished},
                        {"frames", totals.frames},
                        {"ok", totals.ok},
                        {"no_read", totals.no_read},
                        {"not_enabled", totals.not_enabled},
                        {"no_code", totals.no_code},
                        {"errors", totals.errors},
                        {"damaged", totals.damaged},
                        {"skipped", totals.skipped},
                        {"skipped_by_extension", skipped_kinds},
                        {"skipped_files", skipped_names},
                        {"symbols", totals.symbols},
                        {"unread", totals.unread},
                        {"read_rate_percent", rate ? Json(*rate) : Json()},
                        {"resumed_frames", report.resumed.frames},
                        {"decoded_now", totals.frames - report.resumed.frames},
                        {"gone_frames", report.gone.frames},
                        {"warnings", warnings},
                        {"seconds", report.seconds},
                        {"serial_seconds", report.serial_seconds},
                        {"frames_per_second", per_second(report, &Totals::frames)},
                        {"symbols_per_second", per_second(report, &Totals::symbols)}};
  return summary.dump(2) + '\n';
}

}  // namespace beltscan::cli
