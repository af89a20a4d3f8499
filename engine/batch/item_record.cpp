// These lines are written and read directly: a JSON library would take most of the time of a resumed run.

#include "batch/item_record.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

#include "batch/output/escapes.h"

namespace beltscan {
namespace {

constexpr std::int64_t kMostBytes = std::int64_t{1} << 36;  // so that sums cannot overflow

bool needs_no_escape(std::string_view name) {
  return std::ranges::all_of(name, [](unsigned char letter) {
    return letter >= ' ' && letter < 0x7F && letter != '"' && letter != '\\';
  });
}

// The place after the first JSON string of a line.
std::size_t end_of_name(std::string_view line) {
  for (std::size_t at = std::min(line.find('"'), line.size()) + 1; at < line.size();
       at += line[at] == '\\' ? 2 : 1) {
    if (line[at] == '"') return at + 1;
  }
  return std::string_view::npos;
}

template <typename Number>
bool take(std::string_view& line, Number& number) {
  const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), number);
  if (error != std::errc{} || line.starts_with('-')) return false;
  line.remove_prefix(end - line.data());
  if (!line.starts_with(',')) return false;
  line.remove_prefix(1);
  return true;
}

void put(std::string& line, std::uint64_t number) {
  const fmt::format_int digits(number);
  line.append(digits.data(), digits.size()) += ',';
}

}  // namespace

void ItemRecord::append_line(std::string& lines) const {
  lines += '[';
  for (const std::uint64_t number : std::initializer_list<std::uint64_t>{
           static_cast<std::uint64_t>(kind), static_cast<std::uint64_t>(page), ordinal, holder_size, stamp,
           content, static_cast<std::uint64_t>(bytes)})
    put(lines, number);
  for (const auto member : kAllTotals) put(lines, totals.*member);
  if (needs_no_escape(name)) {
    lines.append("\"").append(name) += '"';
  } else {
    lines += nlohmann::json(escape_file_name(name)).dump(-1, ' ', true);
  }
  if (!segment.empty()) lines.append(",").append(segment);
  lines += "]\n";
}

bool ItemRecord::parse(std::string_view line) {
  if (!line.starts_with('[') || !line.ends_with("]\n")) return false;
  line = line.substr(1, line.size() - 3);
  const std::size_t name_end = line.ends_with('}') ? end_of_name(line) : line.size();
  if (name_end == std::string_view::npos) return false;
  segment = line.substr(std::min(name_end + 1, line.size()));
  line = line.substr(0, name_end);
  unsigned kind_number = 0;
  if (!(take(line, kind_number) && take(line, page) && take(line, ordinal) && take(line, holder_size) &&
        take(line, stamp) && take(line, content) && take(line, bytes)))
    return false;
  for (const auto member : kAllTotals) {
    if (!take(line, totals.*member) || totals.*member > std::numeric_limits<int>::max()) return false;
  }
  if (kind_number > static_cast<unsigned>(Kind::kEnd) || bytes > kMostBytes || line.size() < 2 ||
      line[0] != '"' || !line.ends_with('"'))
    return false;
  kind = static_cast<Kind>(kind_number);
  name = line.substr(1, line.size() - 2);
  if (needs_no_escape(name)) return true;
  const auto text = nlohmann::json::parse(line, nullptr, false);
  if (text.is_string()) name = unescape_file_name(text.get<std::string>());
  return text.is_string();
}

}  // namespace beltscan
