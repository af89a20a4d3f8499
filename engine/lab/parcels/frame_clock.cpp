#include "lab/parcels/frame_clock.h"

#include <cmath>
#include <filesystem>

#include "lab/stored_frames.h"
#include "media/containers/file_names.h"

namespace beltscan {
namespace {

std::string camera_from(const std::optional<PathFacts>& facts, const std::string& file) {
  if (facts && !facts->camera.empty()) return facts->camera;
  const std::size_t slash = file.rfind('/');
  return slash == std::string::npos ? "." : file.substr(0, slash);
}

}  // namespace

std::optional<PathFacts> FrameClock::facts_of(const std::string& file) const {
  return has_pattern_ ? pattern_.match(file) : std::nullopt;
}

std::string FrameClock::camera_of(const std::string& file) const {
  return camera_from(facts_of(file), file);
}

std::optional<double> FrameClock::seconds_into_video(int page, const std::string& results) {
  if (!page_times_) {
    page_times_.emplace();
    if (const auto path = find_stored(*file_, {images_, std::filesystem::path(results).parent_path()}))
      page_times_ = std::move(times_of_videos({*path})[*path]);
  }
  if (page < std::ssize(*page_times_)) return (*page_times_)[page];
  if (first_lost_video_.empty()) first_lost_video_ = *file_;
  return std::nullopt;
}

FrameTime FrameClock::time_of(const Pass::Frame& frame, const std::string& results) {
  using enum FrameTime::Clock;
  if (file_ != frame.file) {
    const auto facts = facts_of(frame.file);
    file_ = frame.file;
    camera_ = camera_from(facts, frame.file);
    moment_ = facts ? facts->moment : std::nullopt;
    page_times_.reset();
    if (!moment_ && has_times() && first_without_time_.empty()) first_without_time_ = frame.file;
  }
  if (!moment_) return {frame.time.value_or(0), frame.time ? kOfItsVideo : kNone};
  std::optional<double> offset = frame.time;
  if (!offset) {
    const bool is_of_video =
        frame.page > 0 && !is_named_like_tiff(frame.file) && !is_named_like_frame(frame.file);
    offset = is_of_video ? seconds_into_video(frame.page, results) : 0;
  }
  return {static_cast<double>(moment_->seconds) + offset.value_or(0),
          moment_->has_date ? kCalendar : kTimeOfDay, offset.has_value()};
}

ParcelPlace FrameClock::place_of(const std::string& file, int page, FrameTime time) const {
  const Moment moment = {static_cast<std::int64_t>(std::floor(time.seconds)),
                         time.clock == FrameTime::Clock::kCalendar};
  return {camera_of(file), time.is_absolute() ? moment_for_programs(moment) : "", file, page};
}

std::vector<std::string> FrameClock::warnings() const {
  std::vector<std::string> warnings;
  if (!first_without_time_.empty())
    warnings.push_back("the pattern gives no time for some frames, such as " + first_without_time_ +
                       "; it must fit the end of the path, and may give the time's format, as in "
                       "{time:%d-%m-%Y-%H%M%S}");
  if (!first_lost_video_.empty())
    warnings.push_back("some videos were not found, such as " + first_lost_video_ +
                       "; their frames have the time of the video's start, and show no repeats");
  return warnings;
}

}  // namespace beltscan
