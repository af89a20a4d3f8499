#pragma once

#include <optional>
#include <span>

// Recognises codes that are not read, and whose rows look like linear symbols.
namespace beltscan {

// The first and the last run of a start or stop pattern.
struct GuardRuns {
  int first;
  int last;
};

// The patterns of a PDF417 that a scanline crosses. They run through all its rows.
struct Pdf417Guards {
  std::optional<GuardRuns> start;
  std::optional<GuardRuns> stop;
};

// Finds them among the runs, either way round. If there are two, they belong to one symbol.
Pdf417Guards find_pdf417_guards(std::span<const float> widths);

}  // namespace beltscan
