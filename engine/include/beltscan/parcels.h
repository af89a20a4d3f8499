#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "beltscan/formats.h"

// Questions about parcels, answered from the stored results of `decode` or `passes`. All functions here are
// safe to call from any thread, and the structs are plain values.
//
// A number matches a symbol if, ignoring spaces and letter case, it equals the symbol's text, its raw data,
// or its tracking number as people type it. A part of a number never matches.
namespace beltscan {

// What went wrong on the way to an answer, in a line each.
struct ParcelNotes {
  std::vector<std::string>
      errors;  // results that could not be read to their end, so the answer lacks the rest
  std::vector<std::string> warnings;  // faults that lose no rows, such as a duplicate in the manifest
};

// The frame in which a number was read.
struct ParcelPlace {
  std::string camera;  // from the pattern, or else the frame's folder
  std::string time;    // "2026-12-17T20:30:00" or "20:30:00"; empty if the pattern gives none
  std::string file;    // this and `page` are as in FrameResult
  int page = 0;
};

// What reconcile() compares. `manifest` and `results` must be set.
struct ReconcileOptions {
  // The path of a CSV or a plain list with the numbers that should have gone by.
  std::string manifest;

  // Results files in any format, or folders of them.
  std::vector<std::string> results;

  // The name of the manifest's column of numbers, or its position from 1. By default it is the column that
  // matches the most reads.
  std::string column{};

  // Gives cameras and times, as in ReportOptions. Without times, a repeat shows only within one video.
  std::string pattern{};

  // If a camera reads a number again after more than this many seconds without it, that is a repeat.
  double repeat_after = 60;
};

// What became of a number.
enum class ParcelStatus : std::uint8_t {
  kSeen,        // It is in the manifest, and was read.
  kRepeated,    // It is in the manifest, and one camera read it again after a pause.
  kMissing,     // It is in the manifest, and was never read.
  kUnexpected,  // It is not in the manifest, and is a tracking number or is shaped like the manifest's
                // numbers.
};

// The name that the output has for it, such as "missing".
std::string_view name_of(ParcelStatus status);

// The answer for one number.
struct ParcelRow {
  std::string number;  // as the manifest spells it
  ParcelStatus status = ParcelStatus::kMissing;
  std::string carrier;  // this and `shipper` are as in Tracking, and are empty if they are not known
  std::string shipper;
  std::int64_t sightings = 0;        // how many rows of the results match it
  std::optional<ParcelPlace> first;  // where it was first and last read, unless it is missing
  std::optional<ParcelPlace> last;
  std::string detail;                    // a remark for a person, such as a similar number that was read
  std::vector<std::string> other_cells;  // one for each of Reconciliation::other_columns
};

// Has one row for each number: those of the manifest in its order, and then the unexpected ones. It does not
// change once it is made, so threads may share it, and copies are cheap.
class Reconciliation {
 public:
  // Only reconcile() can make a State.
  struct State;
  explicit Reconciliation(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  // The number of rows.
  [[nodiscard]] std::size_t size() const;

  // One row. Throws std::out_of_range unless `index` is less than size().
  [[nodiscard]] ParcelRow row(std::size_t index) const;

  // The number of rows with this status.
  [[nodiscard]] std::int64_t count(ParcelStatus status) const;

  // The names of the manifest's other columns. One that clashes with a column of the output gets "manifest_"
  // in front.
  [[nodiscard]] const std::vector<std::string>& other_columns() const;

  [[nodiscard]] const ParcelNotes& notes() const;

  // One row as a JSON object, whose keys are the CSV's columns. It throws as row() does.
  [[nodiscard]] std::string json(std::size_t index) const;

  // Writes all rows to a file as write_file does. Throws Error if that fails.
  void write(const std::string& path, Format format) const;

  // One HTML page, which loads nothing else. It cuts long lists short, and says so.
  [[nodiscard]] std::string page() const;

 private:
  std::shared_ptr<const State> state_;
};

// Compares the numbers that were expected with those that were read. Memory grows with the numbers, and not
// with the rows of the results. Throws UsageError if the manifest, or all of the results, cannot be used.
Reconciliation reconcile(const ReconcileOptions& options);

// What find_number() looks for. `number` and `results` must be set.
struct FindOptions {
  std::string number;

  // Results files in any format, or folders of them. A folder's files are searched in the order of their
  // names.
  std::vector<std::string> results;

  // These two are as in ReportOptions, and only sightings_page uses them.
  std::string pattern{};
  std::string images{};
};

// The frames in which a number was read.
struct Sightings {
  struct One {
    FrameResult frame;    // with only the symbols that match
    std::string results;  // the results file that has this frame
  };

  std::vector<One> found;  // in the order of the results
  ParcelNotes notes;
};

// Finds the rows whose symbol matches a number. Throws UsageError if the number is empty, or if none of the
// results can be used.
Sightings find_number(const FindOptions& options);

// Makes one HTML page, which loads nothing else, with each sighting's frame and the symbol outlined. It reads
// the frames again, also from archives and videos, and names those that have gone. Throws UsageError if the
// pattern is malformed.
std::string sightings_page(const FindOptions& options, const Sightings& sightings);

}  // namespace beltscan
