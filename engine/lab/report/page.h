#pragma once

#include "lab/report/crops.h"

namespace beltscan {

// One HTML page with no scripts, and a policy that lets it load nothing.
std::string report_page(const Statistics& statistics, const std::vector<Crop>& crops, std::string_view title);

}  // namespace beltscan
