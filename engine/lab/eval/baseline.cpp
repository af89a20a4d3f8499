#include "lab/eval/baseline.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "batch/output/escapes.h"
#include "batch/text_file.h"
#include "beltscan/error.h"
#include "core/text.h"

namespace beltscan {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kFormatVersion = 1;
constexpr std::string_view kKind = "beltscan baseline";

std::string line_of(const Json& object) {
  return object.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string baseline_text(const Corpus& corpus, const std::string& options) {
  std::string text = line_of({{"format_version", kFormatVersion}, {"kind", kKind}, {"options", options}});
  for (const auto& [file, frame] : corpus) {
    if (!frame.seen) continue;
    std::vector<std::string> lines;
    const auto add = [&lines, name = escape_file_name(file)](
                         const char* outcome, const std::string& symbology, const std::string& data) {
      lines.push_back(
          line_of({{"file", name}, {"outcome", outcome}, {"symbology", symbology}, {"text", data}}));
    };
    for (const Label& label : frame.labels) {
      if (!label.optional && !label.text.empty())
        add(label.read ? "read" : "missed", label.symbology, label.text);
    }
    for (const ReadText& reading : frame.wrong) add("wrong", reading.symbology, reading.text);
    if (lines.empty()) add("empty", "", "");
    std::sort(lines.begin(), lines.end());
    for (const std::string& line : lines) text += line;
  }
  return text;
}

Baseline::Baseline(const std::string& path) {
  TextFile file(path);
  std::int64_t number = 1;
  std::string line;
  file.read_line(line);
  const Json header = Json::parse(line, nullptr, false);
  if (!header.contains("kind") || header["kind"] != kKind)
    throw Error(path + " is not a baseline; make one with --save-baseline");
  try {
    if (header.at("format_version") > kFormatVersion)
      throw Error(path + " is from a later release of beltscan");
    options_ = header.at("options");
    for (++number; file.read_line(line); ++number) {
      if (trimmed(line).empty()) continue;
      const Json entry = Json::parse(line);
      frames_[unescape_file_name(entry.at("file").get<std::string>())].push_back(
          {entry.at("outcome"), entry.at("symbology"), entry.at("text")});
    }
  } catch (const Json::exception&) {
    throw Error(fmt::format("{}, line {} is damaged", path, number));
  }
}

void Baseline::compare_frame(const std::string& file, const LabelledFrame& frame, std::vector<Entry> earlier,
                             Changes& changes) {
  const auto take = [&](std::string_view outcome, const std::string& text) {
    const auto found = std::find_if(earlier.begin(), earlier.end(), [&](const Entry& entry) {
      return entry.outcome == outcome && entry.text == text;
    });
    if (found == earlier.end()) return false;
    earlier.erase(found);
    return true;
  };
  // Those that are read go first: of two equal labels, it does not matter which one is.
  for (const Label& label : frame.labels) {
    if (label.optional || !label.read || take("read", label.text)) continue;
    if (take("missed", label.text)) changes.gained.push_back({file, label.symbology, label.text});
  }
  for (const Label& label : frame.labels) {
    if (!label.optional && !label.read && take("read", label.text))
      changes.lost.push_back({file, label.symbology, label.text});
  }
  for (const ReadText& reading : frame.wrong) {
    if (!take("wrong", reading.text)) changes.newly_wrong.push_back({file, reading.symbology, reading.text});
  }
}

Changes Baseline::compare(const Corpus& corpus) const {
  Changes changes;
  for (const auto& [file, frame] : corpus) {
    if (!frame.seen) continue;
    const auto earlier = frames_.find(file);
    earlier == frames_.end() ? changes.added_frames.push_back(file)
                             : compare_frame(file, frame, earlier->second, changes);
  }
  for (const auto& [file, entries] : frames_) {
    const auto now = corpus.find(file);
    if (now == corpus.end() || !now->second.seen) changes.removed_frames.push_back(file);
  }
  return changes;
}

}  // namespace beltscan
