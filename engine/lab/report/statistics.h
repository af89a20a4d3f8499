#pragma once

#include <map>
#include <unordered_map>

#include "batch/output/results_reader.h"
#include "beltscan/batch.h"
#include "lab/report/path_pattern.h"

namespace beltscan {

// Totals in bins of one width, which grows to keep them few.
struct Series {
  void add(std::int64_t place, const FrameResult& frame);

  std::int64_t width = 1;
  std::map<std::int64_t, Totals> bins;  // by their first place
};

struct NoRead {
  std::string file;
  int page = 0;
  Unread unread;
};

// All that a report says. Its size does not depend on the number of frames, parcels aside.
class Statistics {
 public:
  static constexpr float kModuleBin = 0.25F;  // pixels
  static constexpr std::size_t kModuleBins = 25;

  struct Parcel {
    bool read = false;
    int frames = 0;
    std::string first_file;  // while it is unread
  };

  Statistics(std::string_view pattern, std::size_t gallery_size);

  void add(const StoredFrame& frame);

  [[nodiscard]] bool has_parcels() const { return pattern_.has(&PathFacts::parcel); }

  Totals totals;
  std::int64_t unmatched = 0;  // frames whose paths do not fit the pattern
  std::map<std::string, Totals> cameras;
  Series by_time;   // minutes
  Series by_order;  // frames
  bool has_dates = false;
  std::map<std::string, std::int64_t> symbologies;
  std::map<std::string, std::int64_t> reasons;
  std::array<std::int64_t, kModuleBins> modules{};
  std::vector<std::pair<std::string, std::string>> first_errors;
  std::unordered_map<std::string, Parcel> parcels;
  // A sample from the whole run, by a hash of the frame's name.
  std::map<std::uint64_t, NoRead> gallery;

 private:
  void add_facts(const FrameResult& frame);
  void add_no_read(const FrameResult& frame, const Unread& unread);

  bool has_pattern_;
  PathPattern pattern_;
  std::size_t gallery_size_;
  std::optional<std::int64_t> first_clock_time_;
};

}  // namespace beltscan
