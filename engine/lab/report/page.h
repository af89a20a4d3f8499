#pragma once

#include "lab/report/page_parts.h"

namespace beltscan {

// One HTML page with no scripts, and a policy that lets it load nothing.
std::string report_page(const PageContent& content, std::string_view title);

}  // namespace beltscan
