#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace beltscan {

// Throws UsageError if `path` is one of `inputs`, or is an image or an archive, or is named like one or like
// a workbook.
void refuse_to_overwrite_input(const std::string& path, std::span<const std::string> inputs);

// A failure throws Error, and leaves an earlier file whole. An empty path or "-" is standard output.
void write_file(const std::string& path, std::string_view content);

// The same for content that is too large to hold: `next_piece` is called until it gives an empty text.
void write_pieces(const std::string& path, const std::function<std::string()>& next_piece);

}  // namespace beltscan
