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

CsvTable::CsvTable(TextFile file, const std::vector<std::string_view>& required) : records_(std::move(file)) {
  for (std::string line; row_number() < kMaxLinesAboveHeader && records_.read_line(line);) {
    for (const char separator : kCsvSeparators) {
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
                          records_.name(), fmt::join(required, " and ")));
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

bool CsvTable::read_record(const LooseSearch* search) {
  if (search != nullptr) records_.skip_rows_without(*search);
  if (!records_.read_cells(separator_, cells_)) return false;
  const bool is_full = cells_.size() >= names_.size();
  is_row_torn_ = std::exchange(was_row_full_, is_full) && !is_full && records_.lacks_line_end();
  return true;
}

bool CsvTable::next_row(const LooseSearch* search) {
  const auto is_blank = [](const std::string& text) { return trimmed(text).empty(); };
  while (read_record(search)) {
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
      return trimmed(text).size() == name.size() && lower_case(trimmed(text)) == name;
    };
    if (cells_.size() > 1 && std::equal(cells_.begin(), cells_.end(), names_.begin(), is_name)) continue;
    return true;
  }
  return false;
}

}  // namespace beltscan
