#pragma once

#include "lab/report/page_parts.h"

namespace beltscan {

// Each camera's timeline, reasons and sample frames.
std::string camera_timelines(const PageContent& content);
std::string camera_table(const PageContent& content);

}  // namespace beltscan
