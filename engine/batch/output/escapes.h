#pragma once

#include <string>
#include <string_view>

// Results are UTF-8 that is safe in a terminal and a spreadsheet, and from which the exact bytes come back.
namespace beltscan {

// For every format. Writes as ⟨FF⟩ each byte that is not UTF-8, is part of U+0080 to U+009F, or would be
// taken for an escape.
std::string escape_file_name(std::string_view bytes);
std::string unescape_file_name(std::string_view text);

// For CSV. Writes ASCII controls as control pictures, and U+0080 to U+009F as ⟨9B⟩.
std::string escape_controls(std::string_view utf8);
std::string unescape_control_pictures(std::string_view text);
std::string unescape_controls(std::string_view text);

// A whole CSV cell: controls escaped, a ' before what a spreadsheet would run, and quotes where needed.
std::string csv_cell(std::string_view utf8, bool formula_guard);
std::string_view without_guard(std::string_view cell);

}  // namespace beltscan
