#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace beltscan {

// Holds the rows of a CSV or a plain list that are not empty. It knows nothing of a header.
class Sheet {
 public:
  static constexpr std::size_t kMostColumns = 1024;
  static constexpr std::size_t kMostBytes = std::size_t{1} << 30;

  // Finds the separator by itself. Throws Error.
  explicit Sheet(const std::string& path);

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  // The positions of the columns that hold anything.
  [[nodiscard]] const std::vector<std::size_t>& columns() const { return columns_; }
  // A cell without the spaces around it. It is empty if the row is too short.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;
  [[nodiscard]] std::size_t filled_cells(std::size_t row) const;

  [[nodiscard]] const std::string& name() const { return name_; }
  // As in CsvRecords.
  [[nodiscard]] std::int64_t first_legacy_row() const { return first_legacy_row_; }
  // The row's number as a spreadsheet counts it, with the empty rows.
  [[nodiscard]] std::int64_t row_number(std::size_t row) const { return rows_[row].number; }
  // Names a row, as in "manifest.csv, row 12".
  [[nodiscard]] std::string place(std::size_t row) const;

 private:
  struct Row {
    std::int64_t number;
    std::uint32_t first_cell;
    std::uint32_t cells;
  };

  std::string name_;
  std::int64_t first_legacy_row_ = 0;
  std::string text_;
  std::vector<std::uint32_t> cell_starts_ = {0};  // in `text_`, and then its end
  std::vector<Row> rows_;
  std::vector<std::size_t> columns_;
};

}  // namespace beltscan
