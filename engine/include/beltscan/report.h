#pragma once

#include <string>
#include <vector>

namespace beltscan {

struct ReportOptions {
  std::string results;  // CSV, JSON or JSON Lines
  // How the end of a frame's path gives its {camera}, {time} and {parcel}, as in
  // "{camera}/{time}_{parcel}.jpg". Without {camera}, the camera is the folder.
  std::string pattern;
  std::string images;  // the folder that relative paths start from, if not the current one or the results'
  int gallery = 48;    // no-read crops, at most
  std::string previous{};  // a file with an earlier night's Report::summary, to compare with
};

struct Report {
  std::string html;            // one page, which loads nothing
  std::string unread_parcels;  // CSV, where the pattern has {parcel}
  std::string warning;
  std::string summary{};              // the figures and the alerts, as JSON
  std::vector<std::string> alerts{};  // a line each
};

// Holds about 100 bytes for each frame. Throws UsageError.
Report make_report(const ReportOptions& options);

}  // namespace beltscan
