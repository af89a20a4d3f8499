#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "beltscan/formats.h"

// Questions about parcels, answered from the stored results of `decode` or `passes`.
//
// A number matches a symbol if, ignoring spaces and letter case, it equals the symbol's text, its raw data,
// or its tracking number as people type it. A part of a number never matches.
namespace beltscan {

// What went wrong on the way to an answer, in a line each.
struct ParcelNotes {
  std::vector<std::string> errors;  // results that could not be read to their end; the answer lacks the rest
  std::vector<std::string> warnings;
};

// The frame in which a number was read.
struct ParcelPlace {
  std::string camera;  // from the pattern, or else the frame's folder
  std::string time;    // "2026-12-17T20:30:00" or "20:30:00"; empty if the pattern gives none
  std::string file;
  int page = 0;
};

struct ReconcileOptions {
  std::string manifest;              // a CSV or a plain list of the numbers that should have gone by
  std::vector<std::string> results;  // files in any format, or folders of them
  // The name of the manifest's column of numbers, or its position from 1. By default, it is the column that
  // matches the most reads.
  std::string column{};
  std::string pattern{};     // as in ReportOptions; without times, a repeat shows only within one video
  double repeat_after = 60;  // seconds without a number, after which a camera's next read of it is a repeat
};

enum class ParcelStatus : std::uint8_t {
  kSeen,        // in the manifest, and read
  kRepeated,    // in the manifest, and read again by one camera after a pause
  kMissing,     // in the manifest, and never read
  kUnexpected,  // not in the manifest, and a tracking number or shaped like one of the manifest's numbers
};
std::string_view name_of(ParcelStatus status);

struct ParcelRow {
  std::string number;  // as the manifest spells it
  ParcelStatus status = ParcelStatus::kMissing;
  std::string carrier;  // these two are empty where they are not known
  std::string shipper;
  std::int64_t sightings = 0;  // rows of the results that match
  std::optional<ParcelPlace> first;
  std::optional<ParcelPlace> last;
  std::string detail;
  std::vector<std::string> other_cells;  // one for each of Reconciliation::other_columns
};

// One row for each number: those of the manifest in its order, and then the unexpected ones. It does not
// change once made, so threads may share it.
class Reconciliation {
 public:
  struct State;
  explicit Reconciliation(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  [[nodiscard]] std::size_t size() const;
  // Throws std::out_of_range.
  [[nodiscard]] ParcelRow row(std::size_t index) const;
  [[nodiscard]] std::int64_t count(ParcelStatus status) const;
  // The manifest's other columns. A name that ours have too begins with "manifest_".
  [[nodiscard]] const std::vector<std::string>& other_columns() const;
  [[nodiscard]] const ParcelNotes& notes() const;

  // A row as one JSON object, with the names of the CSV's columns.
  [[nodiscard]] std::string json(std::size_t index) const;
  // Writes all rows. `path` is as in write_file. Throws Error.
  void write(const std::string& path, Format format) const;
  // One HTML page, which loads nothing. It cuts long lists, and says so.
  [[nodiscard]] std::string page() const;

 private:
  std::shared_ptr<const State> state_;
};

// Compares the numbers that were expected with those that were read. Memory grows with the numbers, and not
// with the rows of the results. Throws UsageError if the manifest, or all of the results, cannot be used.
Reconciliation reconcile(const ReconcileOptions& options);

struct FindOptions {
  std::string number;
  std::vector<std::string> results;  // files in any format, or folders, whose files go in the order of names
  std::string pattern{};             // as in ReportOptions; only the page uses these two
  std::string images{};
};

struct Sightings {
  struct One {
    FrameResult frame;    // with only the symbols that match
    std::string results;  // the file that it stands in
  };

  std::vector<One> found;  // in the order of the results
  ParcelNotes notes;
};

// Finds the rows whose symbol matches a number. Throws UsageError if none of the results can be used.
Sightings find_number(const FindOptions& options);

// One HTML page, which loads nothing, with each sighting's frame and the symbol outlined. It reads the frames
// again, also from archives and videos, and names those that have gone. Throws UsageError.
std::string sightings_page(const FindOptions& options, const Sightings& sightings);

}  // namespace beltscan
