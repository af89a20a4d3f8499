#include "batch/passes/sequence_follower.h"

#include <utility>

#include "batch/moment.h"
#include "batch/passes/continuity.h"

namespace beltscan {

void SequenceFollower::add(Watched watched, std::vector<EndedPass>& ready, Totals& frames) {
  bool is_first = true;
  for (Observation& observation : watched.observations) {
    const FrameResult& frame = observation.frame;
    ++frames.frames;
    if (frame.status != Status::kError) {
      frames.damaged += frame.detail.empty() ? 0 : 1;
      const Pass::Frame own = {frame.file, frame.page, frame.time};
      if (!empty_row_) {
        empty_row_ = {frame.file, frame.page, Status::kNoCode, frame.width,   frame.height, {},
                      {},         {},         frame.time,      Pass{own, own}};
        first_picture_ = miniature_of(watched.first);
      }
      empty_row_->pass->last = own;
      if (std::exchange(is_first, false) && frame.time)
        observation.motion = measure_motion(last_, watched.first, finder_.scene().expected_step());
    }
    finder_.add(observation, ready);
  }
  if (!is_first) last_ = std::move(watched.last);
}

std::optional<VideoEnds> SequenceFollower::ends(std::optional<double> own_time) {
  if (!empty_row_ || !empty_row_->time) return std::nullopt;
  const Scene& scene = finder_.scene();
  const Pass& all = *empty_row_->pass;
  const double seconds = all.last.time.value_or(0) - *all.first.time;
  // The last frame lasts as long as the others.
  const double interval = seconds / static_cast<double>(std::max<std::int64_t>(scene.now().frame, 1));
  return VideoEnds{first_picture_,   miniature_of(last_), time_in_name(empty_row_->file),
                   own_time,         seconds + interval,  scene.now(),
                   scene.viewpoint()};
}

}  // namespace beltscan
