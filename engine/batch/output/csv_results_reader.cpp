#include "batch/output/csv_results_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batch/csv_table.h"
#include "batch/output/escapes.h"
#include "batch/output/stored_symbol.h"
#include "beltscan/error.h"
#include "core/text.h"

namespace beltscan {
namespace {

class CsvResults {
 public:
  explicit CsvResults(TextFile file) : table_(std::move(file), {"file", "text"}) {
    const auto is_status = [](const std::string& text) { return status_named(text).has_value(); };
    if (std::ranges::any_of(table_.cells_above_header(status_.index), is_status))
      throw Error(
          table_.place() +
          " is the header, and results stand above it; it was sorted with them, so move it back to the top");
  }

  ResultsNotes read(const StoredFrameCallback& on_frame, const LooseSearch* search) {
    constexpr std::int64_t kRowsOfASheet = 1 << 20;
    std::optional<StoredFrame> frame;
    while (table_.next_row(search)) {
      notes_.is_cut_short = table_.is_row_torn() && detail_.exists();
      if (notes_.is_cut_short) break;
      std::string file = file_name(file_);
      const int page = whole_number(page_);
      const Status status = status_of_row();
      const Corners corners = corners_of_row();
      if (!frame || frames_seen_.exists() || frame->result.file != file || frame->result.page != page ||
          begins_again(*frame, status, corners)) {
        if (frame) on_frame(*frame);
        first_corners_ = corners;
        frame.emplace();
        frame->result.file = std::move(file);
        frame->result.page = page;
        frame->result.detail = file_name(detail_);
        if (frames_seen_.exists())
          frame->result.pass = {pass_frame(first_), pass_frame(last_), whole_number(frames_seen_),
                                whole_number(frames_read_)};
      }
      add_row(*frame, status, corners);
    }
    if (frame) on_frame(*frame);
    if (table_.row_number() == kRowsOfASheet)
      notes_.warnings.push_back(
          table_.place() +
          " is the last, and the last that a spreadsheet holds; it may have dropped the rest");
    return std::move(notes_);
  }

 private:
  struct Column {
    [[nodiscard]] bool exists() const { return index != CsvTable::kNoColumn; }

    std::string_view name;
    int index;
  };
  struct PassColumns {
    Column file;
    Column page;
    Column time;
  };

  [[nodiscard]] Column column(std::string_view name) const { return {name, table_.column(name)}; }
  [[nodiscard]] std::string_view cell(const Column& own) const { return table_.cell(own.index); }
  [[nodiscard]] std::string file_name(const Column& own) const {
    return unescape_file_name(unescape_control_pictures(without_guard(cell(own))));
  }
  [[nodiscard]] std::string text(const Column& own) const {
    return unescape_controls(without_guard(cell(own)));
  }

  [[nodiscard]] std::optional<double> number_if_any(const Column& own) const {
    if (const auto whole = parse_number<int>(cell(own))) return *whole;
    std::string digits(trimmed(cell(own)));
    std::ranges::replace(digits, ',', '.');
    const auto value = parse_number<double>(digits);
    return value && std::isfinite(*value) ? std::optional(std::clamp(*value, -1e9, 1e9)) : std::nullopt;
  }

  // Parses a column that something is worked out from, so a ruined cell gets a warning.
  double number(const Column& own) {
    const auto value = number_if_any(own);
    if (!value && !trimmed(cell(own)).empty() && notes_.warnings.empty())
      notes_.warnings.push_back(
          fmt::format("{}: {} is '{}', and no number; a spreadsheet may have taken it for a date",
                      table_.place(), own.name, cell(own)));
    return value.value_or(0);
  }

  int whole_number(const Column& own) { return static_cast<int>(number(own)); }

  [[nodiscard]] Status status_of_row() const {
    if (!status_.exists()) return cell(text_).empty() ? Status::kNoCode : Status::kOk;
    const auto status = status_named(cell(status_));
    if (!status) refuse_status(cell(status_), table_.place());
    return *status;
  }

  Corners corners_of_row() {
    Corners corners;
    for (std::size_t index = 0; index < corners.size(); ++index)
      corners[index] = {static_cast<float>(number(xs_.at(index))), static_cast<float>(number(ys_.at(index)))};
    return corners;
  }

  // An error stands alone, and a file that was named twice gives its rows twice.
  [[nodiscard]] bool begins_again(const StoredFrame& frame, Status status, const Corners& corners) const {
    if (!status_.exists()) return false;
    const auto stands_alone = [](Status one) { return one == Status::kError || one == Status::kNoCode; };
    const auto is_same = [](Point a, Point b) { return a.x == b.x && a.y == b.y; };
    return stands_alone(status) || stands_alone(frame.result.status) ||
           (!cell(xs_[0]).empty() && std::ranges::equal(corners, first_corners_, is_same));
  }

  Pass::Frame pass_frame(const PassColumns& end) {
    return {file_name(end.file), whole_number(end.page),
            trimmed(cell(end.time)).empty() ? std::nullopt : std::optional(number(end.time))};
  }

  void add_row(StoredFrame& frame, Status status, const Corners& corners) {
    if (status != Status::kOk) {
      if (frame.result.status != Status::kOk) frame.result.status = status;
      if (status == Status::kNoRead) frame.result.unread.push_back({corners, reason_named(cell(reason_))});
      return;
    }
    Symbol& symbol = add_symbol(frame, cell(symbology_), text(text_));
    symbol.raw = text(raw_);
    symbol.aim_id = cell(aim_id_);
    if (!cell(profile_).empty()) symbol.profile = find_profile(cell(profile_));
    symbol.addon = cell(addon_);
    for (const std::string_view flag : split(cell(flags_), ' ')) {
      if (!flag.empty()) symbol.flags.push_back(lower_case(flag));
    }
    symbol.corners = corners;
    symbol.angle = static_cast<float>(number_if_any(angle_).value_or(0));
    symbol.module_px = static_cast<float>(number(module_px_));
    symbol.confidence = static_cast<float>(number_if_any(confidence_).value_or(0));
  }

  CsvTable table_;
  Column file_ = column("file");
  Column page_ = column("page");
  Column status_ = column("status");
  Column symbology_ = column("symbology");
  Column text_ = column("text");
  Column raw_ = column("raw");
  Column aim_id_ = column("aim_id");
  Column profile_ = column("profile");
  Column addon_ = column("addon");
  Column flags_ = column("flags");
  std::array<Column, 4> xs_ = {column("x1"), column("x2"), column("x3"), column("x4")};
  std::array<Column, 4> ys_ = {column("y1"), column("y2"), column("y3"), column("y4")};
  Column angle_ = column("angle");
  Column module_px_ = column("module_px");
  Column confidence_ = column("confidence");
  Column reason_ = column("reason");
  Column detail_ = column("detail");
  PassColumns first_ = {column("first_file"), column("first_page"), column("first_time")};
  PassColumns last_ = {column("last_file"), column("last_page"), column("last_time")};
  Column frames_seen_ = column("frames_seen");
  Column frames_read_ = column("frames_read");
  Corners first_corners_{};
  ResultsNotes notes_;
};

}  // namespace

ResultsNotes read_csv_results(TextFile file, const StoredFrameCallback& on_frame, const LooseSearch* search) {
  return CsvResults(std::move(file)).read(on_frame, search);
}

}  // namespace beltscan
