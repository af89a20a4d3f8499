#include "summary.h"

#include <fmt/core.h>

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

std::string summary_line(const BatchReport& report) {
  const Totals& totals = report.totals;
  std::string line =
      fmt::format("{} symbols in {} frames ({} ok, {} no-read, {} no-code, {} error)", totals.symbols,
                  totals.frames, totals.ok, totals.no_read, totals.no_code, totals.errors);
  if (totals.not_enabled > 0)
    line += fmt::format("; frames with only symbols that are not enabled: {}", totals.not_enabled);
  if (totals.skipped > 0) line += fmt::format("; other files skipped: {}", totals.skipped);
  if (report.resumed.frames > 0) line += fmt::format("; frames done earlier: {}", report.resumed.frames);
  if (report.seconds > 0)
    line += fmt::format("; {:.2f} s, {:.0f} symbols/s", report.seconds, per_second(report, &Totals::symbols));
  return line;
}

std::string summary_json(const BatchReport& report) {
  using Json = nlohmann::ordered_json;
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
                        {"skipped", totals.skipped},
                        {"symbols", totals.symbols},
                        {"unread", totals.unread},
                        {"read_rate_percent", rate ? Json(*rate) : Json()},
                        {"resumed_frames", report.resumed.frames},
                        {"seconds", report.seconds},
                        {"serial_seconds", report.serial_seconds},
                        {"frames_per_second", per_second(report, &Totals::frames)},
                        {"symbols_per_second", per_second(report, &Totals::symbols)}};
  return summary.dump(2) + '\n';
}

}  // namespace beltscan::cli
