#pragma once

#include <string_view>

// Content decides how a file is read. Its name decides only what is expected of it.
namespace beltscan {

// Whether it is named like a file of one frame, which need not be opened to be counted.
bool is_named_like_frame(std::string_view name);

bool is_named_like_video(std::string_view name);
bool is_named_like_tiff(std::string_view name);
bool is_named_like_plain_archive(std::string_view name);

// Whether it is a file in which macOS keeps facts about another file.
bool is_side_file(std::string_view path);

// Whether it is named like anything that beltscan reads. It is then an error if it cannot be read.
bool is_named_like_input(std::string_view name);

}  // namespace beltscan
