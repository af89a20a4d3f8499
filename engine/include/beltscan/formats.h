#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "beltscan/result.h"

namespace beltscan {

inline constexpr int kResultsFormatVersion = 1;

enum class Format : std::uint8_t { kCsv, kJson, kJsonLines };

// By the name's ending: .json, .jsonl or .ndjson, and CSV for any other.
Format format_for(std::string_view path);

// A results file is the header, the frames with a separator between each two, and the footer.
struct Formatter {
  Format format = Format::kCsv;
  bool formula_guard = true;  // put ' before a CSV cell that a spreadsheet would take for a formula
  bool passes = false;        // each result has a `pass`, for which a CSV has more columns

  [[nodiscard]] std::string_view header() const;
  [[nodiscard]] std::string frame(const FrameResult& result) const;
  [[nodiscard]] std::string_view separator() const;
  [[nodiscard]] std::string_view footer() const;
};

// Any bytes as UTF-8 that cannot steer a terminal, escaped as in CSV.
std::string printable(std::string_view text);

}  // namespace beltscan
