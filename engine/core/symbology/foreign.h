#pragma once

#include <span>

// Recognises codes that are not read, and whose rows look like linear symbols.
namespace beltscan {

// Whether the start or the stop of a PDF417 is among the runs, either way round.
bool has_pdf417_guard(std::span<const float> widths);

}  // namespace beltscan
