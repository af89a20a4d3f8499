#pragma once

#include "beltscan/parcels.h"
#include "lab/path_pattern.h"

namespace beltscan {

// When a frame was taken, and by which clock.
struct FrameTime {
  enum class Clock : std::uint8_t {
    kNone,
    kOfItsVideo,  // seconds from the start of a video whose own time is not known
    kTimeOfDay,
    kCalendar,
  };

  double seconds = 0;
  Clock clock = Clock::kNone;
  bool is_exact = true;  // if false, this is the start of the frame's video

  [[nodiscard]] bool is_absolute() const { return clock >= Clock::kTimeOfDay; }
};

// Tells the camera and the time of frames from their paths, as `report` does.
class FrameClock {
 public:
  // `images` is as in ReportOptions. Throws UsageError.
  FrameClock(std::string_view pattern, std::string images)
      : pattern_(pattern), has_pattern_(!pattern.empty()), images_(std::move(images)) {}

  // A CSV of `decode` lacks the times of a video's frames, so the video is sought, also beside `results`.
  FrameTime time_of(const Pass::Frame& frame, const std::string& results);
  [[nodiscard]] std::string camera_of(const std::string& file) const;
  // The camera of the frame that `time_of` was last asked about.
  [[nodiscard]] const std::string& last_camera() const { return camera_; }
  [[nodiscard]] ParcelPlace place_of(const std::string& file, int page, FrameTime time) const;

  // Warnings about the frames that had no time although the pattern should give one.
  [[nodiscard]] std::vector<std::string> warnings() const;
  [[nodiscard]] bool has_times() const { return pattern_.has_time(); }

 private:
  [[nodiscard]] std::optional<PathFacts> facts_of(const std::string& file) const;
  std::optional<double> seconds_into_video(int page, const std::string& results);

  PathPattern pattern_;
  bool has_pattern_;
  std::string images_;
  // The rows of one file follow each other, so what is known of the last is kept.
  std::optional<std::string> file_;
  std::string camera_;
  std::optional<Moment> moment_;
  std::optional<std::vector<double>> page_times_;
  std::string first_without_time_;
  std::string first_lost_video_;
};

}  // namespace beltscan
