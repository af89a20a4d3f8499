#pragma once

#include "batch/output/results_reader.h"

// What the readers of CSV and of JSON results share.
namespace beltscan {

std::optional<Status> status_named(std::string_view name);
// Throws an Error about an unknown status, which names `place`.
[[noreturn]] void refuse_status(std::string_view name, const std::string& place);
Reason reason_named(std::string_view name);

// Adds a symbol, with the tracking number that its symbology and text give.
Symbol& add_symbol(StoredFrame& frame, std::string_view symbology, std::string text);

}  // namespace beltscan
