#pragma once

#include <optional>

#include "lab/parcels/results_files.h"
#include "lab/parcels/sheet.h"

namespace beltscan {

// Where a sheet's numbers stand.
struct NumberColumn {
  std::size_t column = 0;
  std::size_t first_row = 0;
  std::optional<std::size_t> header_row{};
};

// `name` is that of a column, or its position from 1. If it is empty and there are several columns, the
// results are read to choose among them. Throws Error.
NumberColumn find_number_column(const Sheet& sheet, std::string_view name, const ResultsFiles& results);

// The number in a cell, without what people add to make a spreadsheet take it for text.
std::string number_in_cell(std::string_view cell);

// Whether a cell could be a parcel's number, and not a title or a column's name.
bool looks_like_number(std::string_view cell);

}  // namespace beltscan
