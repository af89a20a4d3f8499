#pragma once

#include <limits>
#include <map>
#include <memory_resource>
#include <set>
#include <span>
#include <unordered_map>

#include "batch/output/results_reader.h"
#include "lab/path_pattern.h"

namespace beltscan {

inline constexpr std::size_t kReasons = static_cast<std::size_t>(Reason::kPrintFault) + 1;

using VideoTimes = std::map<std::string, std::vector<double>>;

// What a report needs of a frame, or of a pass.
struct FrameRow {
  static constexpr std::int64_t kNoTime = std::numeric_limits<std::int64_t>::min();

  const char* name;    // without its folder
  const char* parcel;  // null if it has none
  std::int64_t second = kNoTime;
  std::uint32_t folder = 0;
  std::uint32_t camera = 0;
  int page = 0;
  std::uint16_t symbols = 0;
  std::uint16_t faulty_symbols = 0;  // those of them with a print fault
  std::array<std::uint8_t, kReasons> unread{};
  Status status = Status::kNoCode;
  bool is_damaged = false;  // unreadable, or cut short
  bool has_date = false;
  bool lacks_time = false;    // its name fits the pattern, but holds no time
  bool lacks_offset = false;  // it is a page of a file, and has the time of the whole

  [[nodiscard]] int unread_for(Reason reason) const { return unread.at(static_cast<std::size_t>(reason)); }
  [[nodiscard]] int all_unread() const;
  [[nodiscard]] bool is_not_enabled() const {
    return status == Status::kNoRead && all_unread() > 0 && all_unread() == unread_for(Reason::kNotEnabled);
  }
  [[nodiscard]] bool shows_symbol() const { return status == Status::kOk || status == Status::kNoRead; }
};

// The frames of a results file, by camera and then by time, name and page. The rows may come in any order.
class FrameTable {
 public:
  struct Camera {
    std::string name;
    bool is_real;  // false for the group of frames that belong to no camera
    std::span<const FrameRow> frames;
  };

  // Throws UsageError.
  explicit FrameTable(std::string_view pattern) : pattern_(pattern), has_pattern_(!pattern.empty()) {}

  void add(const FrameResult& frame);
  // The videos whose frames came without their times.
  [[nodiscard]] std::set<std::string> videos_without_times() const;
  // Call this after the last frame, with the seconds of those videos' pages as far as they are known.
  void settle(const VideoTimes& videos);

  // The cameras, sorted by name.
  [[nodiscard]] const std::vector<Camera>& cameras() const { return cameras_; }
  [[nodiscard]] std::span<const FrameRow> frames() const { return rows_; }
  [[nodiscard]] std::string path_of(const FrameRow& row) const {
    return std::string(words_[row.folder]) + row.name;
  }

  [[nodiscard]] const PathPattern& pattern() const { return pattern_; }
  [[nodiscard]] bool has_passes() const { return has_passes_; }
  [[nodiscard]] bool has_dates() const { return has_dates_; }
  [[nodiscard]] std::int64_t unmatched() const { return unmatched_; }
  // Says why no frame has a time, if too few names hold one where the pattern has it.
  [[nodiscard]] const std::string& time_warning() const { return time_warning_; }

 private:
  const char* store(std::string_view text);
  std::uint32_t number_of(std::string_view word);
  void place(const FrameResult& frame, FrameRow& row);
  void add_offsets(const VideoTimes& videos);
  void settle_times();
  void pool_small_cameras();
  void sort_and_join();

  PathPattern pattern_;
  bool has_pattern_;
  std::pmr::monotonic_buffer_resource texts_;
  std::vector<std::string_view> words_;  // folders and cameras
  std::unordered_map<std::string_view, std::uint32_t> numbers_;
  std::vector<FrameRow> rows_;
  std::vector<Camera> cameras_;
  std::int64_t unmatched_ = 0;
  std::int64_t without_time_ = 0;  // frames with no time, though they fit the pattern
  std::string first_without_time_;
  std::string time_warning_;
  bool has_dates_ = false;
  bool has_passes_ = false;
};

// Whether it is an error of an archive, a video or a folder, in which any number of frames may be lost.
bool is_container_error(const FrameResult& frame);

}  // namespace beltscan
