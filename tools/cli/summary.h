#pragma once

#include <string>

#include "beltscan/batch.h"

namespace beltscan::cli {

std::string summary_line(const BatchReport& report, bool of_passes = false);
std::string skipped_line(const BatchReport& report);
std::string summary_json(const BatchReport& report);

}  // namespace beltscan::cli
