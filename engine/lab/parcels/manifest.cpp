#include "lab/parcels/manifest.h"

#include <fmt/core.h>

#include <algorithm>

#include "batch/output/escapes.h"
#include "beltscan/error.h"
#include "lab/parcels/capped_warnings.h"
#include "lab/parcels/number_keys.h"
#include "lab/spreadsheet.h"

namespace beltscan {

Manifest::Manifest(const std::string& path, std::string_view column, const ResultsFiles& results)
    : sheet_(path), numbers_(find_number_column(sheet_, column, results)) {
  if (sheet_.first_legacy_row() > 0)
    warnings_.push_back(fmt::format(
        "{}, row {} is not UTF-8, and is read as Windows-1252; if names look wrong, save it as CSV UTF-8",
        name(), sheet_.first_legacy_row()));
  for (std::size_t row = 0; row < numbers_.first_row; ++row) {
    const std::string_view cell = sheet_.cell(row, numbers_.column);
    if (row != numbers_.header_row && looks_like_number(cell))
      warnings_.push_back(
          fmt::format("{}: {} stands above the header, and is left out", sheet_.place(row), cell));
  }
  add_rows();
  if (rows_.empty()) throw Error(name() + " has no numbers");
}

bool Manifest::repeats_header(std::size_t row) const {
  return numbers_.header_row &&
         sheet_.cell(row, numbers_.column) == sheet_.cell(*numbers_.header_row, numbers_.column);
}

void Manifest::add_rows() {
  CappedWarnings empty;
  CappedWarnings duplicates;
  by_key_.reserve(sheet_.rows());
  for (std::size_t row = numbers_.first_row; row < sheet_.rows(); ++row) {
    if (repeats_header(row)) continue;
    const std::string typed = number_in_cell(sheet_.cell(row, numbers_.column));
    std::vector<std::string> keys = keys_of_typed(typed);
    if (keys[0].empty()) {
      empty.add(sheet_.place(row) + " has no number");
    } else if (is_scientific(keys[0])) {
      // Many parcels are rounded to the same text, and none of them can match.
      rows_.push_back(row);
    } else if (const auto earlier = by_key_.find(keys[0]); earlier != by_key_.end()) {
      duplicates.add(fmt::format("{}: {} is a duplicate of row {}, and is listed once", sheet_.place(row),
                                 typed, sheet_.row_number(rows_[earlier->second])));
    } else {
      shapes_.insert(shape_of(keys[0]));
      for (std::string& key : keys) by_key_.emplace(std::move(key), rows_.size());
      rows_.push_back(row);
    }
  }
  empty.append_to(warnings_, "rows have no number");
  duplicates.append_to(warnings_, "numbers are duplicates");
}

std::string Manifest::number(std::size_t index) const {
  return number_in_cell(sheet_.cell(rows_[index], numbers_.column));
}

std::vector<std::string> Manifest::other_cells(std::size_t index) const {
  std::vector<std::string> cells;
  for (const std::size_t column : sheet_.columns()) {
    if (column != numbers_.column) cells.push_back(plain_text(sheet_.cell(rows_[index], column)));
  }
  return cells;
}

std::vector<std::string> Manifest::other_names() const {
  std::vector<std::string> names;
  for (const std::size_t column : sheet_.columns()) {
    if (column == numbers_.column) continue;
    const std::string_view name = numbers_.header_row ? sheet_.cell(*numbers_.header_row, column) : "";
    names.push_back(name.empty() ? fmt::format("column {}", column + 1) : std::string(name));
  }
  return names;
}

std::vector<std::size_t> Manifest::matches(const std::vector<std::string>& keys) const {
  std::vector<std::size_t> found;
  for (const std::string& key : keys) {
    for (auto [match, end] = by_key_.equal_range(key); match != end; ++match) found.push_back(match->second);
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

bool Manifest::has_shape_of(std::string_view key) const {
  return shapes_.contains(shape_of(key));
}

}  // namespace beltscan
