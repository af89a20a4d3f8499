#include "batch/csv_records.h"

#include <fmt/core.h>

#include "beltscan/error.h"
#include "core/text.h"

namespace beltscan {

CsvRecords::CsvRecords(TextFile file) : file_(std::move(file)) {
  const std::string_view head = file_.look_ahead();
  if (head.starts_with("PK\x03\x04") || head.starts_with("\xD0\xCF\x11\xE0"))
    throw Error(name() +
                " is a workbook; save it as CSV, with File > Save As > CSV UTF-8 in the spreadsheet");
}

std::string CsvRecords::place() const {
  return fmt::format("{}, row {}", name(), row_number_);
}

bool CsvRecords::read_line(std::string& line) {
  if (!file_.read_line(line)) return false;
  ++row_number_;
  return true;
}

// Nearly all rows are ASCII without quotes, and need no look at each byte.
bool CsvRecords::read_plain_line(char separator, std::vector<std::string>& cells) {
  const std::string_view ahead = file_.look_ahead();
  const std::size_t end = ahead.find('\n');
  if (end == std::string_view::npos) return false;
  std::string_view line = ahead.substr(0, end);
  if (line.ends_with('\r')) line.remove_suffix(1);
  if (!is_ascii(line) || line.find('"') != std::string_view::npos ||
      line.find('\r') != std::string_view::npos)
    return false;
  std::size_t count = 0;
  for (std::size_t start = 0, at = 0; at <= line.size(); ++at) {
    if (at < line.size() && line[at] != separator) continue;
    if (count == cells.size()) cells.emplace_back();
    cells[count++] = line.substr(start, at - start);
    start = at + 1;
  }
  cells.resize(count);
  file_.skip(end + 1);
  return true;
}

void CsvRecords::read_quoted(std::string& cell) {
  for (int byte = file_.get(); byte != '"' || file_.peek() == '"'; byte = file_.get()) {
    if (byte == TextFile::kEnd || cell.size() > TextFile::kMaxLineBytes)
      throw Error(place() + ": a quotation mark is not closed");
    if (byte == '"') file_.get();
    cell += static_cast<char>(byte);
  }
}

void CsvRecords::read_any_row(char separator, std::vector<std::string>& cells) {
  cells.assign(1, {});
  std::size_t bytes = 0;
  int byte = file_.get();
  for (; byte != TextFile::kEnd && byte != '\n' && byte != '\r'; byte = file_.get()) {
    if (++bytes > TextFile::kMaxLineBytes) throw Error(place() + " is longer than 16 MiB");
    if (byte == separator) {
      cells.emplace_back();
    } else if (byte == '"' && trimmed(cells.back()).empty()) {
      cells.back().clear();
      read_quoted(cells.back());
    } else if (byte != '\x1A' || file_.peek() != TextFile::kEnd) {  // DOS ends a file with it
      cells.back() += static_cast<char>(byte);
    }
  }
  if (byte == '\r' && file_.peek() == '\n') file_.get();
  lacks_line_end_ = byte == TextFile::kEnd;
  for (std::string& cell : cells) {
    const std::size_t own_bytes = cell.size();
    cell = as_utf8(std::move(cell));
    if (cell.size() != own_bytes && first_legacy_row_ == 0) first_legacy_row_ = row_number_;
  }
}

bool CsvRecords::read_cells(char separator, std::vector<std::string>& cells) {
  if (file_.peek() == TextFile::kEnd) return false;
  ++row_number_;
  if (!read_plain_line(separator, cells)) read_any_row(separator, cells);
  return true;
}

}  // namespace beltscan
