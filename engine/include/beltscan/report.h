#pragma once

#include <string>

namespace beltscan {

struct ReportOptions {
  std::string results;  // CSV, JSON or JSON Lines
  // How the end of a frame's path gives its {camera}, {time} and {parcel}, as in
  // "{camera}/{time}_{parcel}.jpg". Without {camera}, the camera is the folder.
  std::string pattern;
  std::string images;  // the folder that relative paths start from, if not the current one or the results'
  int gallery = 48;    // no-read crops, at most
};

struct Report {
  std::string html;            // one page, which loads nothing
  std::string unread_parcels;  // CSV, where the pattern has {parcel}
  std::string warning;
};

// Reads the results as a stream. Throws UsageError.
Report make_report(const ReportOptions& options);

}  // namespace beltscan
