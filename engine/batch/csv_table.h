#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "batch/csv_records.h"

namespace beltscan {

// Reads a table with named columns row by row, as spreadsheets save it: commas, semicolons, tabs or bars, any
// line ends, lines above the header, empty rows, and names in any letter case. Cells come as UTF-8.
class CsvTable {
 public:
  static constexpr int kNoColumn = -1;

  // The header is the first line that has all the `required` names. Throws Error.
  CsvTable(TextFile file, const std::vector<std::string_view>& required);

  [[nodiscard]] int column(std::string_view name) const;

  // Moves to the next row that is not empty. Throws Error for one that cannot be trusted. With `search`, rows
  // that lack what it seeks may be passed over.
  bool next_row(const LooseSearch* search = nullptr);

  // The present row's cell. It is empty for kNoColumn, and if the row is too short.
  [[nodiscard]] std::string_view cell(int column) const;

  // Whether the file ends inside this row, before it has as many cells as the header and the row before it.
  [[nodiscard]] bool is_row_torn() const { return is_row_torn_; }
  // What the lines above the header have in a column, if their cells hold no separators.
  [[nodiscard]] std::vector<std::string> cells_above_header(int column) const;

  [[nodiscard]] std::int64_t row_number() const { return records_.row_number(); }
  [[nodiscard]] std::string place() const { return records_.place(); }

 private:
  bool read_record(const LooseSearch* search);

  CsvRecords records_;
  char separator_ = ',';
  bool padded_ = false;  // the header has spaces around its names, so cells have too
  std::vector<std::string> names_;
  std::vector<std::string> lines_above_;
  std::vector<std::string> cells_;
  bool was_row_full_ = true;
  bool is_row_torn_ = false;
};

}  // namespace beltscan
