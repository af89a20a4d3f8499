#include "lab/parcels/sheet.h"

#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <map>

#include "batch/csv_records.h"
#include "beltscan/error.h"
#include "core/text.h"
#include "lab/spreadsheet.h"

namespace beltscan {
namespace {

// The first rows that are not blank, without what stands in quotes.
std::vector<std::string> first_rows_unquoted(std::string_view head) {
  constexpr std::size_t kRows = 200;
  std::vector<std::string> rows(1);
  bool is_quoted = false;
  for (std::size_t at = 0; at < head.size() && rows.size() <= kRows; ++at) {
    if (head[at] == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (head[at] != '\n' && head[at] != '\r') {
      rows.back() += head[at];
    } else if (!trimmed(rows.back()).empty()) {
      rows.emplace_back();
    }
  }
  if (trimmed(rows.back()).empty()) rows.pop_back();
  return rows;
}

// The separator is the one that most rows have, and then the one that they have equally often. A plain list
// has none, for which a line end stands in.
char separator_of(std::string_view head) {
  constexpr std::size_t kTitleLines = 3;
  const std::vector<std::string> rows = first_rows_unquoted(head);
  char best = '\n';
  std::pair<std::size_t, std::size_t> best_score = {0, 0};
  for (const char separator : kCsvSeparators) {
    std::map<std::ptrdiff_t, std::size_t> rows_by_count;
    std::pair<std::size_t, std::size_t> score = {0, 0};
    for (const std::string& row : rows) {
      // The comma in 6,14141E+15 is a decimal mark.
      const auto count = is_scientific(trimmed(row)) ? 0 : std::ranges::count(row, separator);
      if (count > 0) score = {score.first + 1, std::max(score.second, ++rows_by_count[count])};
    }
    const bool ends_table = score.first > 0 && rows.size() - score.first <= kTitleLines &&
                            rows.back().find(separator) != std::string::npos;
    // A comma, which comes first, loses a tie: cells hold commas more often than the other marks.
    if ((2 * score.first > rows.size() || ends_table) && score >= best_score)
      std::tie(best, best_score) = std::pair(separator, score);
  }
  return best;
}

}  // namespace

Sheet::Sheet(const std::string& path) {
  CsvRecords records{TextFile(path)};
  name_ = records.name();
  if (records.look_ahead().find('\0') != std::string_view::npos || records.look_ahead().starts_with("%PDF"))
    throw Error(name_ + " is not text; save the list as CSV");
  const char separator = separator_of(records.look_ahead());
  std::bitset<kMostColumns> is_used;
  for (std::vector<std::string> cells; records.read_cells(separator, cells);) {
    while (!cells.empty() && trimmed(cells.back()).empty()) cells.pop_back();
    if (cells.empty()) continue;
    if (cells.size() > kMostColumns)
      throw Error(fmt::format("{} has more than {} columns", records.place(), kMostColumns));
    rows_.push_back({records.row_number(), static_cast<std::uint32_t>(cell_starts_.size() - 1),
                     static_cast<std::uint32_t>(cells.size())});
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const std::string_view cell = trimmed(cells[column]);
      if (!cell.empty()) is_used.set(column);
      cell_starts_.push_back(static_cast<std::uint32_t>(text_.append(cell).size()));
    }
    if (text_.size() + cell_starts_.size() > kMostBytes) throw Error(name_ + " is larger than 1 GiB");
  }
  first_legacy_row_ = records.first_legacy_row();
  text_.shrink_to_fit();
  for (std::size_t column = 0; column < kMostColumns; ++column) {
    if (is_used[column]) columns_.push_back(column);
  }
}

std::string_view Sheet::cell(std::size_t row, std::size_t column) const {
  if (column >= rows_[row].cells) return {};
  const std::size_t index = rows_[row].first_cell + column;
  return std::string_view(text_).substr(cell_starts_[index], cell_starts_[index + 1] - cell_starts_[index]);
}

std::size_t Sheet::filled_cells(std::size_t row) const {
  return std::ranges::count_if(columns_, [&](std::size_t column) { return !cell(row, column).empty(); });
}

std::string Sheet::place(std::size_t row) const {
  return fmt::format("{}, row {}", name_, row_number(row));
}

}  // namespace beltscan
