#pragma once

#include <string>
#include <vector>

#include "batch/text_file.h"

namespace beltscan {

inline constexpr std::array kCsvSeparators = {',', ';', '\t', '|'};

// Splits text into rows of cells, as spreadsheets save them: with any line ends, and with quotes around
// cells that hold separators. It knows nothing of headers.
class CsvRecords {
 public:
  // Throws Error for a workbook.
  explicit CsvRecords(TextFile file);

  // Reads the next row as it stands. Returns false at the end of the file.
  bool read_line(std::string& line);
  // Reads the next row as cells of UTF-8. Returns false at the end of the file. Throws Error.
  bool read_cells(char separator, std::vector<std::string>& cells);
  // Passes over rows that surely lack what `search` seeks. Each row must be one line.
  void skip_rows_without(const LooseSearch& search) { row_number_ += file_.skip_lines_without(search); }

  [[nodiscard]] std::string_view look_ahead() { return file_.look_ahead(); }
  // Whether the last row ran into the end of the file, with no line end.
  [[nodiscard]] bool lacks_line_end() const { return lacks_line_end_; }
  // The first row with a cell that was not UTF-8, and was taken for Windows-1252; 0 if there is none.
  [[nodiscard]] std::int64_t first_legacy_row() const { return first_legacy_row_; }
  [[nodiscard]] const std::string& name() const { return file_.name(); }
  [[nodiscard]] std::int64_t row_number() const { return row_number_; }
  // Names the last row as a spreadsheet counts it, as in "labels.csv, row 12".
  [[nodiscard]] std::string place() const;

 private:
  bool read_plain_line(char separator, std::vector<std::string>& cells);
  void read_any_row(char separator, std::vector<std::string>& cells);
  void read_quoted(std::string& cell);

  TextFile file_;
  bool lacks_line_end_ = false;
  std::int64_t row_number_ = 0;
  std::int64_t first_legacy_row_ = 0;
};

}  // namespace beltscan
