#include "beltscan/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "batch/output/escapes.h"
#include "batch/run_file.h"
#include "beltscan/error.h"
#include "lab/report/night_summary.h"
#include "lab/report/page.h"
#include "lab/stored_frames.h"

namespace beltscan {
namespace {

constexpr std::size_t kMostSamples = 600;  // frames, for all the alerts

std::string unread_parcels(const Statistics& statistics) {
  const auto cell = [](std::string_view bytes) { return csv_cell(escape_file_name(bytes), true); };
  const auto row_of = [&](const Statistics::UnreadParcel& parcel) {
    return fmt::format("{},{},{}\r\n", cell(parcel.first->parcel), parcel.frames,
                       cell(statistics.table.path_of(*parcel.first)));
  };
  std::string csv = "parcel,frames,first_file\r\n";
  // Growing it would hold two copies for a moment.
  std::size_t size = csv.size();
  for (const auto& parcel : statistics.unread_parcels) size += row_of(parcel).size();
  csv.reserve(size);
  for (const auto& parcel : statistics.unread_parcels) csv += row_of(parcel);
  return csv;
}

VideoTimes video_times(const std::set<std::string>& videos, const std::vector<std::string>& folders) {
  std::map<std::string, std::string> names;  // by where they are
  std::set<std::string> paths;
  for (const std::string& video : videos) {
    if (const auto path = find_stored(video, folders)) names[*paths.insert(*path).first] = video;
  }
  VideoTimes times;
  for (auto& [path, seconds] : times_of_videos(paths)) times[names[path]] = std::move(seconds);
  return times;
}

// A run that did not finish may have left its last row torn.
ResultsNotes gather(const std::string& results, const std::vector<std::string>& folders,
                    Statistics& statistics) {
  const bool is_unfinished = is_of_unfinished_run(results);
  ResultsNotes notes;
  try {
    notes = read_results(results, [&](const StoredFrame& frame) { statistics.add(frame); });
  } catch (const Error& error) {
    if (!is_unfinished) throw;
    notes.warnings.emplace_back(error.what());
  }
  notes.is_cut_short = notes.is_cut_short || is_unfinished;
  statistics.settle(video_times(statistics.table.videos_without_times(), folders));
  return notes;
}

std::vector<Sample> gallery_of(const Statistics& statistics) {
  std::vector<Sample> samples;
  samples.reserve(statistics.gallery.size());
  for (const auto& [rank, sample] : statistics.gallery) samples.push_back(sample);
  std::ranges::stable_sort(samples, {},
                           [](const Sample& sample) { return std::tie(sample.unread->reason, sample.file); });
  return samples;
}

Report report_on(const ReportOptions& options) {
  Statistics statistics(options.pattern, std::max(options.gallery, 0));
  const auto previous =
      options.previous.empty() ? std::nullopt : std::optional(read_night_summary(options.previous));
  const NightFigures* before = previous ? &*previous : nullptr;
  const std::filesystem::path results = options.results;
  const std::vector<std::string> folders = {options.images, results.parent_path()};
  auto [is_unfinished, warnings] = gather(options.results, folders, statistics);
  if (previous && previous->is_by_symbol != statistics.night.is_by_symbol)
    throw Error(
        fmt::format("one of {} and {} is of passes and the other of frames, so they cannot be compared",
                    options.previous, options.results));
  const std::vector<Alert> alerts = find_alerts(statistics, before, is_unfinished);

  std::vector<Sample> samples = gallery_of(statistics);
  const std::size_t no_reads = samples.size();
  std::vector<std::string> cameras;  // of the samples after those
  for (const Alert& alert : alerts) {
    if (alert.samples.empty() || cameras.size() >= kMostSamples ||
        (!cameras.empty() && cameras.back() == alert.camera))
      continue;
    samples.insert(samples.end(), alert.samples.begin(), alert.samples.end());
    cameras.resize(samples.size() - no_reads, *alert.camera);
  }
  const std::vector<GalleryCrop> crops = cut_crops(samples, folders);
  if (const std::string& why = statistics.table.time_warning(); !why.empty()) warnings.push_back(why);
  if (const std::int64_t unmatched = statistics.table.unmatched(); unmatched > 0)
    warnings.push_back(
        fmt::format("{} of {} paths do not fit the pattern", unmatched, statistics.night.all.totals.frames));
  if (std::ranges::any_of(crops, [](const GalleryCrop& crop) { return crop.picture.jpeg.empty(); }))
    warnings.emplace_back(
        "some images were not found; --images names the folder that their paths start from");

  PageContent content{&statistics, before, alerts, std::span(crops).first(no_reads), {}, warnings};
  for (std::size_t index = 0; index < cameras.size(); ++index)
    content.samples.emplace(cameras[index], &crops[no_reads + index]);
  Report report{report_page(content, results.filename().string()),
                {},
                fmt::format("{}", fmt::join(warnings, "; ")),
                night_summary(statistics, alerts)};
  if (statistics.table.pattern().has(PathPattern::Field::kParcel))
    report.unread_parcels = unread_parcels(statistics);
  for (const Alert& alert : alerts)
    report.alerts.push_back(fmt::format("{}: {}{}", words_for(alert.kind).name,
                                        alert.camera ? *alert.camera + ": " : "", alert.detail));
  return report;
}

}  // namespace

Report make_report(const ReportOptions& options) {
  try {
    return report_on(options);
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
}

}  // namespace beltscan
