#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "beltscan/result.h"

// Results as text, in the formats of docs/formats.md. All functions here are safe to call from any thread,
// and none of them throws Error.
namespace beltscan {

// The `format_version` that results files have.
inline constexpr int kResultsFormatVersion = 1;

enum class Format : std::uint8_t {
  kCsv,        // a row for each symbol
  kJson,       // one object with a list of frames
  kJsonLines,  // a line with one object for each frame
};

// The format that a file's name asks for: JSON for .json, JSON Lines for .jsonl and .ndjson, and otherwise
// CSV.
Format format_for(std::string_view path);

// Makes the pieces of a results file. The file is the header, then the frames with a separator between each
// two, and then the footer.
struct Formatter {
  Format format = Format::kCsv;

  // Puts ' before a CSV cell that a spreadsheet would take for a formula.
  bool formula_guard = true;

  // Says that the results are those of find_passes, for which a CSV has more columns.
  bool passes = false;

  // The views that these return last as long as the program.
  [[nodiscard]] std::string_view header() const;
  [[nodiscard]] std::string frame(const FrameResult& result) const;
  [[nodiscard]] std::string_view separator() const;
  [[nodiscard]] std::string_view footer() const;
};

// Turns any bytes into UTF-8 that cannot steer a terminal. Control characters and invalid bytes are escaped
// as they are in a CSV.
std::string printable(std::string_view text);

}  // namespace beltscan
