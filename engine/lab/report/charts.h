#pragma once

#include "lab/report/statistics.h"

// Sections of the report's page.
namespace beltscan {

std::string read_rate_chart(const Statistics& statistics);
std::string module_chart(const Statistics& statistics);

}  // namespace beltscan
