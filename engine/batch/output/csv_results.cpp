#include "batch/output/csv_results.h"

#include <fmt/format.h>

#include "batch/output/escapes.h"
#include "batch/output/rounding.h"

namespace beltscan {
namespace {

std::string corner_cells(const Corners& corners) {
  std::string cells;
  for (const Point corner : corners)
    cells += fmt::format("{},{},", written_coordinate(corner.x), written_coordinate(corner.y));
  return cells;
}

}  // namespace

std::string csv_rows(const FrameResult& frame, bool formula_guard) {
  const auto cell = [&](std::string_view text) { return csv_cell(text, formula_guard); };
  const std::string place = fmt::format("{},{}", cell(escape_file_name(frame.file)), frame.page);
  const std::string detail = cell(escape_file_name(frame.detail));
  std::string rows;
  for (const Symbol& symbol : frame.symbols) {
    rows += fmt::format(
        "{},ok,{},{},{},{},{},{},{},{}{:.1f},{:.2f},{:.2f},,{}\r\n", place, name_of(symbol.symbology),
        cell(symbol.text), cell(symbol.raw), symbol.aim_id, symbol.profile ? name_of(*symbol.profile) : "",
        symbol.addon, fmt::join(symbol.flags, " "), corner_cells(symbol.corners), written_angle(symbol.angle),
        written_hundredths(symbol.module_px), written_hundredths(symbol.confidence), detail);
  }
  for (const Unread& unread : frame.unread) {
    rows += fmt::format("{},no-read,,,,,,,,{},,,{},{}\r\n", place, corner_cells(unread.corners),
                        name_of(unread.reason), detail);
  }
  if (rows.empty())
    rows = fmt::format("{},{},,,,,,,,,,,,,,,,,,,,{}\r\n", place, name_of(frame.status), detail);
  return rows;
}

std::string csv_pass(const FrameResult& best, bool formula_guard) {
  const Pass pass = best.pass.value_or(Pass{});
  const auto file = [&](const Pass::Frame& frame) {
    return csv_cell(escape_file_name(frame.file), formula_guard);
  };
  const auto time = [](const Pass::Frame& frame) {
    return frame.time ? fmt::format("{:.3f}", *frame.time) : "";
  };
  const std::string row = csv_rows(best, formula_guard);
  return fmt::format("{},{},{},{},{},{},{},{},{}\r\n", row.substr(0, row.find('\r')), file(pass.first),
                     pass.first.page, file(pass.last), pass.last.page, time(pass.first), time(pass.last),
                     pass.frames_seen, pass.frames_read);
}

}  // namespace beltscan
