#include "batch/csv_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "beltscan/error.h"
#include "core/numbers.h"
#include "core/text.h"

namespace beltscan {
namespace {

constexpr int kMaxLinesAboveHeader = 50;
constexpr std::size_t kLongestKept = 8192;  // bytes of each of those

std::vector<std::string> names_in(std::string_view line, char separator) {
  std::vector<std::string> names;
  for (const std::string_view cell : split(line, separator)) {
    std::string name = lower_case(as_utf8(std::string(cell)));
    std::erase(name, '"');
    for (std::size_t at = 0; (at = name.find("\u00A0")) != std::string::npos;) name.erase(at, 2);
    names.emplace_back(trimmed(name));
  }
  return names;
}

}  // namespace

CsvTable::CsvTable(TextFile file, const std::vector<std::string_view>& required) : file_(std::move(file)) {
  if (file_.look_ahead().starts_with("PK\x03\x04"))
    throw Error(file_.name() + " is a workbook; save it as CSV");
  for (std::string line; row_number_ < kMaxLinesAboveHeader && file_.read_line(line);) {
    ++row_number_;
    for (const char separator : {',', ';', '\t', '|'}) {
      separator_ = separator;
      names_ = names_in(line, separator);
      if (std::any_of(required.begin(), required.end(), [&](auto name) { return column(name) == kNoColumn; }))
        continue;
      for (const std::string_view name : required) {
        if (std::count(names_.begin(), names_.end(), name) > 1)
          throw Error(fmt::format("{}: two columns are called {}", place(), name));
      }
      padded_ = line.find(std::string{separator, ' '}) != std::string::npos ||
                line.find(std::string{' ', separator}) != std::string::npos;
      return;
    }
    lines_above_.push_back(line.substr(0, kLongestKept));
  }
  throw Error(fmt::format("{} has no header with the columns {} at its top; a sort may have moved it",
                          file_.name(), fmt::join(required, " and ")));
}

int CsvTable::column(std::string_view name) const {
  const auto found = std::find(names_.begin(), names_.end(), name);
  return found == names_.end() ? kNoColumn : static_cast<int>(found - names_.begin());
}

std::string_view CsvTable::cell(int column) const {
  if (column < 0 || column >= count_of(cells_)) return {};
  return padded_ ? trimmed(cells_[column]) : cells_[column];
}

std::vector<std::string> CsvTable::cells_above_header(int column) const {
  std::vector<std::string> cells;
  for (const std::string& line : lines_above_) {
    const std::vector<std::string> all = names_in(line, separator_);
    if (column >= 0 && column < count_of(all)) cells.push_back(all[column]);
  }
  return cells;
}

std::string CsvTable::place() const {
  return fmt::format("{}, row {}", file_.name(), row_number_);
}

void CsvTable::read_quoted(std::string& cell) {
  for (int byte = file_.get(); byte != '"' || file_.peek() == '"'; byte = file_.get()) {
    if (byte == TextFile::kEnd || cell.size() > TextFile::kMaxLineBytes)
      throw Error(place() + ": a quotation mark is not closed");
    if (byte == '"') file_.get();
    cell += static_cast<char>(byte);
  }
}

bool CsvTable::read_record() {
  if (file_.peek() == TextFile::kEnd) return false;
  ++row_number_;
  cells_.assign(1, {});
  std::size_t bytes = 0;
  int byte = file_.get();
  for (; byte != TextFile::kEnd && byte != '\n' && byte != '\r'; byte = file_.get()) {
    if (++bytes > TextFile::kMaxLineBytes) throw Error(place() + " is longer than 16 MiB");
    if (byte == separator_) {
      cells_.emplace_back();
    } else if (byte == '"' && trimmed(cells_.back()).empty()) {
      cells_.back().clear();
      read_quoted(cells_.back());
    } else if (byte != '\x1A' || file_.peek() != TextFile::kEnd) {  // DOS ends a file with it
      cells_.back() += static_cast<char>(byte);
    }
    if (file_.peek() == '\r') {
      file_.get();
      if (file_.peek() == '\n') file_.get();
      break;
    }
  }
  const bool is_full = cells_.size() >= names_.size();
  is_row_torn_ = std::exchange(was_row_full_, is_full) && !is_full && byte == TextFile::kEnd;
  return true;
}

bool CsvTable::next_row() {
  const auto is_blank = [](const std::string& text) { return trimmed(text).empty(); };
  while (read_record()) {
    while (!cells_.empty() &&
           (cells_.size() > names_.size() ? is_blank(cells_.back()) : cells_.back().empty()))
      cells_.pop_back();
    if (std::all_of(cells_.begin(), cells_.end(), is_blank)) continue;
    if (cells_.size() > names_.size()) {
      throw Error(fmt::format("{} has more cells than the header; put quotes around text that holds '{}'",
                              place(), separator_));
    }
    // Files that were joined repeat the header.
    const auto is_name = [](const std::string& text, const std::string& name) {
      return lower_case(trimmed(text)) == name;
    };
    if (cells_.size() > 1 && std::equal(cells_.begin(), cells_.end(), names_.begin(), is_name)) continue;
    for (std::string& text : cells_) text = as_utf8(std::move(text));
    return true;
  }
  return false;
}

}  // namespace beltscan
