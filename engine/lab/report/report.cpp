#include "beltscan/report.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "batch/output/escapes.h"
#include "beltscan/error.h"
#include "lab/report/page.h"

namespace beltscan {
namespace {

std::string unread_parcels(const Statistics& statistics) {
  std::vector<const std::pair<const std::string, Statistics::Parcel>*> unread;
  for (const auto& parcel : statistics.parcels) {
    if (!parcel.second.read) unread.push_back(&parcel);
  }
  std::sort(unread.begin(), unread.end(), [](const auto* a, const auto* b) { return a->first < b->first; });
  const auto cell = [](const std::string& bytes) { return csv_cell(escape_file_name(bytes), true); };
  std::string csv = "parcel,frames,first_file\r\n";
  for (const auto* parcel : unread)
    csv += fmt::format("{},{},{}\r\n", cell(parcel->first), parcel->second.frames,
                       cell(parcel->second.first_file));
  return csv;
}

}  // namespace

Report make_report(const ReportOptions& options) {
  Statistics statistics(options.pattern, std::max(options.gallery, 0));
  try {
    read_results(options.results, [&](const StoredFrame& frame) { statistics.add(frame); });
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
  std::vector<NoRead> sample;
  sample.reserve(statistics.gallery.size());
  for (const auto& [rank, no_read] : statistics.gallery) sample.push_back(no_read);
  std::stable_sort(sample.begin(), sample.end(), [](const NoRead& a, const NoRead& b) {
    return std::tie(a.unread.reason, a.file) < std::tie(b.unread.reason, b.file);
  });
  const std::filesystem::path results = options.results;
  const std::vector<Crop> crops = cut_crops(sample, {options.images, results.parent_path()});

  Report report{report_page(statistics, crops, results.filename().string()), {}, {}};
  if (statistics.has_parcels()) report.unread_parcels = unread_parcels(statistics);
  if (std::any_of(crops.begin(), crops.end(), [](const Crop& crop) { return crop.jpeg.empty(); })) {
    report.warning = "some images were not found; --images names the folder that their paths start from";
  }
  if (statistics.unmatched > 0)
    report.warning =
        fmt::format("{} of {} paths do not fit the pattern", statistics.unmatched, statistics.totals.frames);
  return report;
}

}  // namespace beltscan
