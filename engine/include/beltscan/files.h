#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

// Writing output files safely. Threads may call these functions at once, for different paths.
namespace beltscan {

// Guards against a slip in naming the output. Throws UsageError if `path` is one of `inputs`, if it is an
// image or an archive, or if it is named like an image, an archive or a spreadsheet's workbook.
void refuse_to_overwrite_input(const std::string& path, std::span<const std::string> inputs);

// Writes a whole file. An empty path or "-" is standard output. Throws Error if that fails, and then leaves
// an earlier file of that name as it was.
void write_file(const std::string& path, std::string_view content);

// Does what write_file does, for content that is too large to hold in memory. It calls `next_piece` until
// that returns an empty string.
void write_pieces(const std::string& path, const std::function<std::string()>& next_piece);

}  // namespace beltscan
