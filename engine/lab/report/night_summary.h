#pragma once

#include "lab/report/alerts.h"

// A report's figures and alerts as JSON.
namespace beltscan {

std::string night_summary(const Statistics& statistics, const std::vector<Alert>& alerts);

// Throws Error.
NightFigures read_night_summary(const std::string& path);

}  // namespace beltscan
