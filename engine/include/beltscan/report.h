#pragma once

#include <string>
#include <vector>

// The report on a night's results, as docs/report.md describes it.
namespace beltscan {

// What to report on. Only `results` must be set.
struct ReportOptions {
  // A results file of decode_to_file, in any format.
  std::string results;

  // Says how the end of a frame's path gives its camera, time and parcel, as in
  // "{camera}/{time}_{parcel}.jpg". By default the camera is the frame's folder, and frames have no times.
  std::string pattern;

  // The folder that the results' relative paths start from. By default the images are sought from the working
  // directory and from the folder of the results.
  std::string images;

  // The most pictures of unread symbols that the page shows. Each costs the reading of its frame.
  int gallery = 48;

  // A file that holds an earlier night's Report::summary, to compare with. By default there is none.
  std::string previous{};
};

// The texts of a report. The caller writes them to files.
struct Report {
  std::string html;  // one page, which loads nothing else
  std::string
      unread_parcels;     // a CSV of the parcels that no frame read; empty unless the pattern has {parcel}
  std::string warning;    // what could not be shown, and why; empty if all could
  std::string summary{};  // the figures and the alerts, as JSON
  std::vector<std::string> alerts{};  // a line for each alert
};

// Reads the results and makes their report. It holds about 100 bytes for each frame meanwhile.
//
// Throws UsageError if the results, the pattern or the previous summary cannot be used. An image that has
// gone is only a warning. It is safe to call from any thread.
Report make_report(const ReportOptions& options);

}  // namespace beltscan
