#include "batch/output/results_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>

#include "batch/csv_table.h"
#include "batch/output/csv_results_reader.h"
#include "batch/output/escapes.h"
#include "batch/output/stored_symbol.h"
#include "beltscan/error.h"
#include "beltscan/formats.h"
#include "core/text.h"

namespace beltscan {
namespace {

using Json = nlohmann::json;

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

Corners corners_of(const Json& list) {
  Corners corners;
  for (std::size_t i = 0; i < corners.size(); ++i)
    corners[i] = {number_of(list.at(i).at(0)), number_of(list.at(i).at(1))};
  return corners;
}

float number_at(const Json& object, const char* key) {
  return object.contains(key) && !object[key].is_null() ? number_of(object[key]) : 0;
}

std::span<const Json> list_at(const Json& object, const char* key) {
  if (!object.contains(key) || object[key].is_null()) return {};
  return object[key].get_ref<const Json::array_t&>();
}

void take_symbol(const Json& object, StoredFrame& frame) {
  Symbol& symbol = add_symbol(frame, text_at(object, "symbology"), object.at("text"));
  symbol.raw = text_at(object, "raw");
  symbol.aim_id = text_at(object, "aim_id");
  for (const Json& field : list_at(object, "fields"))
    symbol.fields.push_back({text_at(field, "id"), text_at(field, "title"), text_at(field, "value")});
  if (const std::string profile = text_at(object, "profile"); !profile.empty())
    symbol.profile = find_profile(profile);
  symbol.addon = text_at(object, "addon");
  for (const Json& flag : list_at(object, "flags")) symbol.flags.push_back(flag);
  if (object.contains("corners")) symbol.corners = corners_of(object["corners"]);
  symbol.angle = number_at(object, "angle");
  symbol.module_px = number_at(object, "module_px");
  symbol.confidence = number_at(object, "confidence");
  if (object.contains("risk") && !object["risk"].is_null())
    symbol.risk = std::clamp(number_of(object["risk"]), 0.F, 1.F);
}

StoredFrame frame_of(const Json& object, const std::string& place) {
  StoredFrame frame;
  frame.result.file = unescape_file_name(object.at("file").get<std::string>());
  frame.result.page = static_cast<int>(number_at(object, "page"));
  frame.result.width = static_cast<int>(number_at(object, "width"));
  frame.result.height = static_cast<int>(number_at(object, "height"));
  frame.result.detail = unescape_file_name(text_at(object, "detail"));
  frame.result.time = time_at(object, "time");
  if (object.contains("frames_seen")) frame.result.pass = pass_of(object);
  if (object.contains("status")) {
    const auto status = status_named(text_at(object, "status"));
    if (!status) refuse_status(text_at(object, "status"), place);
    frame.result.status = *status;
  }
  for (const Json& symbol : list_at(object, "symbols")) take_symbol(symbol, frame);
  for (const Json& seen : list_at(object, "unread"))
    frame.result.unread.push_back({corners_of(seen.at("corners")), reason_named(text_at(seen, "reason"))});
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

bool is_one_document(std::string_view head) {
  return std::min(head.find("\"frames\""), head.find("\"format_version\"")) < head.find("\"file\"");
}

}  // namespace

bool looks_like_results(const std::string& path) {
  TextFile file(path);
  std::string head(trimmed(file.look_ahead()));
  // A run that has only begun leaves an empty file.
  if (head.empty()) return true;
  if (head.starts_with('{')) {
    std::erase_if(head, [](char byte) { return static_cast<unsigned char>(byte) <= ' '; });
    return head.find(is_one_document(head) ? "\"frames\":[" : "\"symbols\":[") != std::string::npos;
  }
  try {
    // Labels have the first two columns too.
    const CsvTable table(std::move(file), {"file", "text", "status"});
    return true;
  } catch (const Error&) {
    return false;
  }
}

ResultsNotes read_results(const std::string& path, const StoredFrameCallback& on_frame,
                          const LooseSearch* search) {
  TextFile file(path);
  const std::string_view head = trimmed(file.look_ahead());
  if (head.empty() && format_for(path) == Format::kJsonLines) return {};
  if (!head.starts_with('{')) return read_csv_results(std::move(file), on_frame, search);
  std::string place = file.name();
  try {
    if (is_one_document(head)) {
      read_json(file, on_frame);
      return {};
    }
    std::int64_t number = 0;
    for (std::string line; file.read_line(line);) {
      place = fmt::format("{}, line {}", file.name(), ++number);
      if (!trimmed(line).empty()) on_frame(frame_of(Json::parse(line), place));
      if (search != nullptr) number += file.skip_lines_without(*search);
    }
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw Error(
        fmt::format("{} is damaged or cut short:{}", place, message.substr(message.find(']') + 1, 200)));
  }
  return {};
}

}  // namespace beltscan
