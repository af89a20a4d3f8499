#include "batch/output/results_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>

#include "batch/csv_table.h"
#include "batch/output/escapes.h"
#include "beltscan/error.h"
#include "beltscan/formats.h"
#include "core/text.h"

namespace beltscan {
namespace {

using Json = nlohmann::json;

// The value of `Enum`, up to `last`, that has this name.
template <typename Enum>
std::optional<Enum> named(std::string_view name, Enum last) {
  const std::string lower = lower_case(trimmed(name));
  for (int value = 0; value <= static_cast<int>(last); ++value) {
    if (name_of(static_cast<Enum>(value)) == lower) return static_cast<Enum>(value);
  }
  return std::nullopt;
}

Status status_named(std::string_view name, const std::string& place) {
  const auto status = named(name, Status::kError);
  if (!status)
    throw Error(fmt::format("{}: '{}' is no status; it is ok, no-read, no-code or error", place, name));
  return *status;
}

Reason reason_named(std::string_view name) {
  return named(name, Reason::kPrintFault).value_or(Reason::kUnknown);
}

Symbol& add_symbol(StoredFrame& frame, std::string_view symbology, std::string text, std::string raw,
                   float module_px) {
  Symbol& symbol = frame.result.symbols.emplace_back();
  symbol.text = std::move(text);
  symbol.raw = std::move(raw);
  symbol.module_px = module_px;
  frame.symbologies.emplace_back(trimmed(symbology));
  frame.result.status = Status::kOk;
  return symbol;
}

class CsvResults {
 public:
  explicit CsvResults(TextFile file) : table_(std::move(file), {"file", "text"}) {
    const auto is_status = [](const std::string& text) { return named(text, Status::kError).has_value(); };
    if (std::ranges::any_of(table_.cells_above_header(table_.column("status")), is_status))
      throw Error(
          table_.place() +
          " is the header, and results stand above it; it was sorted with them, so move it back to the top");
  }

  ResultsNotes read(const StoredFrameCallback& on_frame) {
    constexpr std::int64_t kRowsOfASheet = 1 << 20;
    std::optional<StoredFrame> frame;
    while (table_.next_row()) {
      notes_.is_cut_short = table_.is_row_torn() && table_.column("detail") != CsvTable::kNoColumn;
      if (notes_.is_cut_short) break;
      std::string file = file_name("file");
      const int page = parse_number<int>(cell("page")).value_or(static_cast<int>(number("page")));
      if (!frame || has_passes_ || frame->result.file != file || frame->result.page != page ||
          begins_again(*frame)) {
        if (frame) on_frame(*frame);
        first_place_ = place_of_row();
        frame.emplace();
        frame->result.file = std::move(file);
        frame->result.page = page;
        frame->result.detail = file_name("detail");
        if (has_passes_) frame->result.pass = pass_of_row();
      }
      add_row(*frame);
    }
    if (frame) on_frame(*frame);
    if (table_.row_number() == kRowsOfASheet)
      notes_.warnings.push_back(
          table_.place() +
          " is the last, and the last that a spreadsheet holds; it may have dropped the rest");
    return std::move(notes_);
  }

 private:
  [[nodiscard]] std::string_view cell(std::string_view name) const {
    return table_.cell(table_.column(name));
  }
  [[nodiscard]] std::string file_name(std::string_view name) const {
    return unescape_file_name(unescape_control_pictures(without_guard(cell(name))));
  }
  [[nodiscard]] std::string text(std::string_view name) const {
    return unescape_controls(without_guard(cell(name)));
  }

  // What tells the rows of one frame apart; empty in results that have no corners.
  [[nodiscard]] std::string place_of_row() const {
    std::string place;
    for (const char* name : {"x1", "y1", "x3", "y3"})
      place.append(cell(name)).append(cell(name).empty() ? "" : ",");
    return place;
  }

  // An error stands alone, and a file that was named twice gives its rows twice.
  [[nodiscard]] bool begins_again(const StoredFrame& frame) const {
    if (table_.column("status") == CsvTable::kNoColumn) return false;
    const Status status = status_named(cell("status"), table_.place());
    const auto stands_alone = [](Status one) { return one == Status::kError || one == Status::kNoCode; };
    return stands_alone(status) || stands_alone(frame.result.status) ||
           (!first_place_.empty() && place_of_row() == first_place_);
  }

  float number(std::string_view name) {
    std::string digits(trimmed(cell(name)));
    std::replace(digits.begin(), digits.end(), ',', '.');
    const auto value = parse_number<float>(digits);
    if (!value && !digits.empty() && notes_.warnings.empty())
      notes_.warnings.push_back(
          fmt::format("{}: {} is '{}', and no number; a spreadsheet may have taken it for a date",
                      table_.place(), name, cell(name)));
    return value && std::isfinite(*value) ? std::clamp(*value, -1e9F, 1e9F) : 0;
  }

  Pass pass_of_row() {
    const auto frame = [&](const std::string& end) {
      const bool has_time = !trimmed(cell(end + "_time")).empty();
      return Pass::Frame{file_name(end + "_file"), static_cast<int>(number(end + "_page")),
                         has_time ? std::optional<double>(number(end + "_time")) : std::nullopt};
    };
    return {frame("first"), frame("last"), static_cast<int>(number("frames_seen")),
            static_cast<int>(number("frames_read"))};
  }

  void add_row(StoredFrame& frame) {
    const Status implied = cell("text").empty() ? Status::kNoCode : Status::kOk;
    const Status status = table_.column("status") == CsvTable::kNoColumn
                              ? implied
                              : status_named(cell("status"), table_.place());
    if (status == Status::kOk) {
      Symbol& symbol = add_symbol(frame, cell("symbology"), text("text"), text("raw"), number("module_px"));
      for (const std::string_view flag : split(cell("flags"), ' ')) {
        if (!flag.empty()) symbol.flags.push_back(lower_case(flag));
      }
      return;
    }
    if (frame.result.status != Status::kOk) frame.result.status = status;
    if (status != Status::kNoRead) return;
    Unread& unread = frame.result.unread.emplace_back();
    unread.reason = reason_named(cell("reason"));
    for (std::size_t i = 0; i < 4; ++i)
      unread.corners[i] = {number(fmt::format("x{}", i + 1)), number(fmt::format("y{}", i + 1))};
  }

  CsvTable table_;
  bool has_passes_ = table_.column("frames_seen") != CsvTable::kNoColumn;
  std::string first_place_;
  ResultsNotes notes_;
};

std::string text_at(const Json& object, const char* key) {
  return object.contains(key) && !object[key].is_null() ? object[key].get<std::string>() : std::string();
}

float number_of(const Json& value) {
  return static_cast<float>(std::clamp(value.get<double>(), -1e9, 1e9));
}

std::optional<double> time_at(const Json& object, const std::string& key) {
  return object.contains(key) && !object[key].is_null()
             ? std::optional(std::clamp(object[key].get<double>(), -1e9, 1e9))
             : std::nullopt;
}

Pass pass_of(const Json& object) {
  const auto count = [&](const std::string& key) { return static_cast<int>(number_of(object.at(key))); };
  const auto frame = [&](const std::string& end) {
    return Pass::Frame{unescape_file_name(object.at(end + "_file").get<std::string>()), count(end + "_page"),
                       time_at(object, end + "_time")};
  };
  return {frame("first"), frame("last"), count("frames_seen"), count("frames_read")};
}

StoredFrame frame_of(const Json& object, const std::string& place) {
  StoredFrame frame;
  frame.result.file = unescape_file_name(object.at("file").get<std::string>());
  frame.result.page = static_cast<int>(number_of(object.value("page", Json(0))));
  frame.result.detail = unescape_file_name(text_at(object, "detail"));
  frame.result.time = time_at(object, "time");
  if (object.contains("frames_seen")) frame.result.pass = pass_of(object);
  if (object.contains("status")) frame.result.status = status_named(text_at(object, "status"), place);
  for (const Json& symbol : object.value("symbols", Json::array())) {
    add_symbol(frame, text_at(symbol, "symbology"), symbol.at("text"), text_at(symbol, "raw"),
               number_of(symbol.value("module_px", Json(0))))
        .flags = symbol.value("flags", std::vector<std::string>());
  }
  for (const Json& seen : object.value("unread", Json::array())) {
    Unread& unread = frame.result.unread.emplace_back();
    unread.reason = reason_named(text_at(seen, "reason"));
    for (std::size_t i = 0; i < 4; ++i)
      unread.corners[i] = {number_of(seen.at("corners").at(i).at(0)),
                           number_of(seen.at("corners").at(i).at(1))};
  }
  return frame;
}

class TextBuffer : public std::streambuf {
 public:
  explicit TextBuffer(TextFile& file) : file_(&file) {}

 protected:
  int_type underflow() override { return file_->peek(); }
  int_type uflow() override { return file_->get(); }

 private:
  TextFile* file_;
};

// Frames are handed on and dropped as they are parsed, so that the document is never whole in memory.
void read_json(TextFile& file, const StoredFrameCallback& on_frame) {
  TextBuffer buffer(file);
  std::istream stream(&buffer);
  std::string key;
  const Json rest = Json::parse(stream, [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth == 1 && event == Json::parse_event_t::key) key = parsed;
    if (depth == 1 && event == Json::parse_event_t::value && key == "format_version" &&
        parsed > kResultsFormatVersion) {
      throw Error(file.name() + " is from a later release of beltscan");
    }
    if (depth != 2 || event != Json::parse_event_t::object_end || key != "frames") return true;
    on_frame(frame_of(parsed, file.name()));
    return false;
  });
  if (!rest.contains("frames")) throw Error(file.name() + " has no list of frames");
}

}  // namespace

ResultsNotes read_results(const std::string& path, const StoredFrameCallback& on_frame) {
  TextFile file(path);
  const std::string_view head = trimmed(file.look_ahead());
  if (head.empty() && format_for(path) == Format::kJsonLines) return {};
  if (!head.starts_with('{')) return CsvResults(std::move(file)).read(on_frame);
  std::string place = file.name();
  try {
    if (std::min(head.find("\"frames\""), head.find("\"format_version\"")) < head.find("\"file\"")) {
      read_json(file, on_frame);
      return {};
    }
    std::int64_t number = 0;
    for (std::string line; file.read_line(line);) {
      place = fmt::format("{}, line {}", file.name(), ++number);
      if (!trimmed(line).empty()) on_frame(frame_of(Json::parse(line), place));
    }
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw Error(
        fmt::format("{} is damaged or cut short:{}", place, message.substr(message.find(']') + 1, 200)));
  }
  return {};
}

}  // namespace beltscan
