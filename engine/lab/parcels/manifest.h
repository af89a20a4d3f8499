#pragma once

#include <unordered_map>
#include <unordered_set>

#include "lab/parcels/number_column.h"

namespace beltscan {

// The numbers that should have gone by, each once, in the order of their rows.
class Manifest {
 public:
  // `column` and `results` are as in find_number_column. Throws Error.
  Manifest(const std::string& path, std::string_view column, const ResultsFiles& results);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] std::string number(std::size_t index) const;
  [[nodiscard]] std::string place(std::size_t index) const { return sheet_.place(rows_[index]); }
  [[nodiscard]] std::vector<std::string> other_cells(std::size_t index) const;
  // The names of the other columns as the header has them, or as in "column 3".
  [[nodiscard]] std::vector<std::string> other_names() const;

  // The numbers that have any of these keys, each once.
  [[nodiscard]] std::vector<std::size_t> matches(const std::vector<std::string>& keys) const;
  [[nodiscard]] bool has_shape_of(std::string_view key) const;

  [[nodiscard]] const std::string& name() const { return sheet_.name(); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  [[nodiscard]] bool repeats_header(std::size_t row) const;
  void add_rows();

  Sheet sheet_;
  NumberColumn numbers_;
  std::vector<std::size_t> rows_;
  std::unordered_multimap<std::string, std::size_t> by_key_;
  std::unordered_set<std::string> shapes_;
  std::vector<std::string> warnings_;
};

}  // namespace beltscan
