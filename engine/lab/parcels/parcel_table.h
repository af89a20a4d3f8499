#pragma once

#include <array>
#include <deque>
#include <map>

#include "lab/parcels/frame_clock.h"
#include "lab/parcels/manifest.h"

namespace beltscan {

// What the results say of one number.
struct ParcelRecord {
  struct Frame {
    std::string file;
    FrameTime time;
    int page = 0;
  };

  Frame first;
  Frame last;
  std::string shipper;
  std::int64_t sightings = 0;
  std::optional<std::uint8_t> carrier;  // its place in the table of carriers
  ParcelStatus status = ParcelStatus::kMissing;
  bool has_print_fault = false;
};

struct Reconciliation::State {
  State(Manifest expected, FrameClock own_clock)
      : manifest(std::move(expected)), clock(std::move(own_clock)) {}

  [[nodiscard]] std::string number(std::size_t index) const {
    return index < manifest.size() ? manifest.number(index) : unexpected[index - manifest.size()];
  }

  Manifest manifest;
  FrameClock clock;
  std::deque<ParcelRecord> records;  // one for each row
  std::deque<std::string> unexpected;
  std::map<std::size_t, std::string> details;  // by row
  std::array<std::int64_t, 4> counts{};        // by status
  std::vector<std::string> other_columns;
  // A missing parcel may be behind any of these.
  std::int64_t unread_symbols = 0;
  std::int64_t failed_frames = 0;
  double repeat_after = 0;
  ParcelNotes notes;
};

// The names for a manifest's other columns that differ from ours and from each other, in any letter case.
std::vector<std::string> distinct_column_names(std::vector<std::string> names);

}  // namespace beltscan
