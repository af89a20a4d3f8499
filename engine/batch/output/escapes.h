#pragma once

#include <string>
#include <string_view>

// Results are UTF-8 that is safe in a terminal and a spreadsheet, and from which the exact bytes come back.
namespace beltscan {

// This is used in every format. It writes a byte as ⟨FF⟩ if it is not UTF-8, is part of U+0080 to U+009F, or
// would be taken for an escape.
std::string escape_file_name(std::string_view bytes);
std::string unescape_file_name(std::string_view text);

// This is used in CSV. It writes ASCII controls as control pictures, and U+0080 to U+009F as ⟨9B⟩.
std::string escape_controls(std::string_view utf8);
std::string unescape_control_pictures(std::string_view text);
std::string unescape_controls(std::string_view text);

// Makes a whole CSV cell. Controls are escaped, a ' goes before what a spreadsheet would run, and quotes are
// added where needed.
std::string csv_cell(std::string_view utf8, bool formula_guard);
std::string_view without_guard(std::string_view cell);

}  // namespace beltscan
