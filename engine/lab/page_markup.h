#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// What the pages about a night's results have in common.
namespace beltscan {

// The page up to its body's content, with the common style and then `own_style`. `title` is plain text.
std::string page_start(std::string_view title, std::string_view own_style);

// Escapes any bytes as text for a page, and cuts off the front of a long one.
std::string shown(std::string_view text);
std::string grouped(std::int64_t number);
// Rounds down, so that 100% means every one.
std::string percent(std::optional<double> rate);

// The arguments of these are markup, and are not escaped.
std::string section(std::string_view heading, std::string_view body, std::string_view note = "");
std::string tile(std::string_view figure, std::string_view words);
std::string bar_cell(double share);

}  // namespace beltscan
