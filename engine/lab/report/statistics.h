#pragma once

#include <set>

#include "lab/report/figures.h"

namespace beltscan {

// A frame to show, or a symbol in it that was not read.
struct Sample {
  std::string file;
  int page = 0;
  std::optional<Unread> unread{};
  std::string caption{};
};

// All that a report says. It does not depend on the order of the rows.
class Statistics {
 public:
  static constexpr float kModuleBin = 0.25F;  // pixels
  static constexpr std::size_t kModuleBins = 25;

  struct UnreadParcel {
    const FrameRow* first;
    std::int64_t frames;
  };

  Statistics(std::string_view pattern, std::size_t gallery_size)
      : table(pattern), gallery_size_(gallery_size) {}

  void add(const StoredFrame& frame);
  // Call this after the last frame. Throws UsageError.
  void settle(const VideoTimes& videos = {});

  [[nodiscard]] const Figures& figures_of(const FrameTable::Camera& camera) const {
    return by_camera_.at(&camera - table.cameras().data());
  }
  // A camera's name without the folders that all cameras have in common, which as a rule name the night.
  [[nodiscard]] std::string lasting_name_of(const FrameTable::Camera& camera) const;
  [[nodiscard]] std::string_view row_word() const { return table.has_passes() ? "passes" : "frames"; }
  [[nodiscard]] Moment moment_at(std::int64_t second) const { return {second, table.has_dates()}; }

  FrameTable table;
  NightFigures night;
  std::optional<std::pair<std::int64_t, std::int64_t>> times;  // the first and the last second
  std::array<std::int64_t, kModuleBins> modules{};
  // The errors that come first by name, each as its file and its cause.
  std::multiset<std::pair<std::string, std::string>> first_errors;
  std::optional<std::pair<std::string, std::string>> first_container_error;
  std::vector<UnreadParcel> unread_parcels;  // by name
  // A choice of no-reads from the whole run, by a hash of the name.
  std::map<std::uint64_t, Sample> gallery;

 private:
  void count_parcels();

  std::size_t gallery_size_;
  std::vector<Figures> by_camera_;
  std::size_t common_folders_ = 0;  // bytes
};

}  // namespace beltscan
