#pragma once

#include <map>

#include "beltscan/batch.h"
#include "lab/report/frame_table.h"

namespace beltscan {

using Counts = std::map<std::string, std::int64_t>;

// The counts of one camera, or of a whole night.
struct Figures {
  Totals totals;                  // `damaged` is the frames that are read in part
  std::int64_t print_faults = 0;  // symbols, read or not
  Counts reasons;

  static Figures of(std::span<const FrameRow> frames);

  // The symbols that the options allow, read or not.
  [[nodiscard]] std::int64_t symbols_seen() const;
  [[nodiscard]] std::optional<double> print_fault_rate() const;
};

// What a report keeps of a night, to compare the next one with.
struct NightFigures {
  Figures all;
  std::map<std::string, Figures> cameras;  // by a name that is the same each night
  Counts symbologies;
  std::int64_t parcels = 0;
  std::int64_t parcels_read = 0;
  std::int64_t container_errors = 0;
  bool is_by_symbol = false;  // its rows are passes, which are counted as frames are

  [[nodiscard]] std::optional<double> parcel_rate() const;
  // Finds the camera that is called `name` tonight, with or without tonight's folders in front. Returns null
  // if there was none.
  [[nodiscard]] const std::pair<const std::string, Figures>* find_camera(std::string_view name) const;
};

void add_frame(Totals& totals, const FrameRow& frame);

}  // namespace beltscan
