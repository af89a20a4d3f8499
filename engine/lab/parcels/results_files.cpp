#include "lab/parcels/results_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "batch/run_file.h"
#include "beltscan/error.h"
#include "core/text.h"
#include "media/containers/file_names.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

bool is_named_like_results(const std::string& path) {
  return (format_for(path) != Format::kCsv || lower_case(path).ends_with(".csv")) && !is_side_file(path);
}

// Thrown through read_results, which has no other way to stop.
struct Enough {};

}  // namespace

ResultsFiles::ResultsFiles(const std::vector<std::string>& paths) {
  if (paths.empty()) throw UsageError("name at least one results file, or a folder of them");
  for (const std::string& path : paths) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (error && path != "-") throw UsageError(fmt::format("cannot open {}: {}", path, error.message()));
    fs::is_directory(status) ? add_folder(path) : files_.push_back(path);
  }
  // A file that is named twice must not count its rows twice.
  std::set<fs::path> known;
  std::erase_if(files_, [&](const std::string& path) {
    std::error_code error;
    const fs::path real = fs::canonical(path, error);
    return !error && !known.insert(real).second;
  });
  if (!files_.empty()) return;
  throw UsageError(!errors_.empty() ? errors_[0]
                                    : paths[0] + " holds no results of decode or passes, in CSV or JSON");
}

void ResultsFiles::add_folder(const std::string& folder) {
  std::vector<fs::directory_entry> entries;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
    entries.push_back(*entry);
  if (error) errors_.push_back(fmt::format("cannot list {}: {}", folder, error.message()));
  std::sort(entries.begin(), entries.end());
  for (const fs::directory_entry& entry : entries) {
    const std::string path = entry.path();
    if (entry.is_directory(error)) {
      // beltscan-slurm keeps the shards of merged results in such a folder.
      if (!entry.is_symlink(error) && !path.ends_with(".parts")) add_folder(path);
    } else if (is_named_like_results(path) && !entry.is_other(error)) {
      try {
        (looks_like_results(path) ? files_ : passed_over_).push_back(path);
      } catch (const Error& failure) {
        errors_.emplace_back(failure.what());
      }
    }
  }
}

bool ResultsFiles::can_be_read_again() const {
  std::error_code ignored;
  return std::ranges::all_of(files_,
                             [&](const std::string& path) { return fs::is_regular_file(path, ignored); });
}

ParcelNotes ResultsFiles::read(const Visitor& visit, const LooseSearch* search,
                               const std::function<bool()>& is_enough) const {
  ParcelNotes notes = {errors_, {}};
  if (!passed_over_.empty())
    notes.warnings.push_back(fmt::format(
        "passed over files that are not results: {}{}", passed_over_[0],
        passed_over_.size() > 1 ? fmt::format(" and {} more", passed_over_.size() - 1) : std::string()));
  bool has_any = false;
  for (const std::string& path : files_) {
    const auto take = [&](const StoredFrame& frame) {
      has_any = true;
      visit(frame, path);
      if (is_enough && is_enough()) throw Enough();
    };
    try {
      const ResultsNotes own = read_results(path, take, search);
      has_any = true;
      notes.warnings.insert(notes.warnings.end(), own.warnings.begin(), own.warnings.end());
      if (own.is_cut_short || is_of_unfinished_run(path))
        notes.warnings.push_back(path + " is cut short, or its run has not finished, so it may lack parcels");
    } catch (const Error& error) {
      notes.errors.emplace_back(error.what());
    } catch (const Enough&) {
      break;
    }
  }
  if (!has_any) throw UsageError(notes.errors.back());
  return notes;
}

}  // namespace beltscan
