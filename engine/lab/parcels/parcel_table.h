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
    // A night's paths begin alike, so each keeps only what follows the bytes that it shares with the first.
    std::string rest_of_path;
    FrameTime time;
    int page = 0;
    std::uint32_t shared_bytes = 0;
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

  [[nodiscard]] ParcelPlace place_of(const ParcelRecord::Frame& frame) const {
    return clock.place_of(first_path.substr(0, frame.shared_bytes) + frame.rest_of_path, frame.page,
                          frame.time);
  }

  Manifest manifest;
  std::string first_path;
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

// Renames a manifest's other columns until they differ from ours and from each other, in any letter case.
std::vector<std::string> distinct_column_names(std::vector<std::string> names);

}  // namespace beltscan
