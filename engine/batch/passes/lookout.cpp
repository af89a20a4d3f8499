#include "batch/passes/lookout.h"

namespace beltscan {
namespace {

constexpr int kReadsToBeSure = 2;
constexpr int kLongestFollowed = 30;   // frames; the steps' errors add up
constexpr std::size_t kMostCrops = 6;  // of a frame

}  // namespace

std::span<const Corners> Lookout::before(Image& image) {
  present_ = Thumbnail(image);
  motion_ = last_seen_ ? std::optional(measure_motion(previous_, present_, usual_step_)) : std::nullopt;
  if (!motion_ || !motion_->is_found()) known_.clear();
  if (motion_ && motion_->is_found() && !motion_->is_still) {
    if (motion_->is_plain() || length(usual_step_) == 0) usual_step_ = motion_->step;
    for (Known& known : known_) {
      known.outline = moved(known.outline, motion_->step);
      ++known.age;
    }
  }
  std::erase_if(known_, [](const Known& known) { return known.age > kLongestFollowed; });
  followed_.clear();
  for (const Known& known : known_) {
    if (known.reads >= kReadsToBeSure) followed_.push_back(known.outline);
  }
  return followed_;
}

void Lookout::note_reads(const FrameResult& frame) {
  for (const Symbol& symbol : frame.symbols) {
    const auto same = std::ranges::find_if(
        known_, [&](const Known& known) { return share_a_centre(known.outline, symbol.corners); });
    const int reads = same != known_.end() && same->raw == symbol.raw ? same->reads + 1 : 1;
    (same != known_.end() ? *same : known_.emplace_back()) = {symbol.corners, symbol.raw, reads, 0};
  }
}

bool Lookout::is_known(const Corners& outline) const {
  return std::ranges::any_of(followed_,
                             [&](const Corners& followed) { return contains(followed, centre_of(outline)); });
}

// As a grille does, which looks the same while the belt moves on.
bool Lookout::stands_beside_belt(const Corners& outline) const {
  constexpr float kClearStep = 4;  // pixels
  return motion_ && motion_->is_found() && length(motion_->step) > kClearStep &&
         is_unchanged(previous_, present_, outline);
}

void Lookout::after(const FrameResult& frame, Image* image) {
  Observation& observation = observations_.emplace_back(Observation{frame, {}, {}, {}});
  if (image == nullptr) return;
  observation.motion = motion_;
  // A belt that stands shows nothing new.
  std::size_t left = motion_ && motion_->is_still ? 0 : kMostCrops;
  std::erase_if(observation.frame.unread,
                [&](const Unread& unread) { return stands_beside_belt(unread.corners); });
  for (const Unread& unread : observation.frame.unread) {
    const bool is_kept = left > 0 && unread.reason != Reason::kNotEnabled && !is_known(unread.corners);
    observation.crops.push_back(is_kept ? std::make_shared<Crop>(*image, unread.corners) : nullptr);
    left -= is_kept ? 1 : 0;
  }
  note_reads(frame);
  if (!last_seen_) observation.thumbnail = present_;
  last_seen_ = observations_.size() - 1;
  previous_ = std::move(present_);
}

std::vector<Observation> Lookout::finish() {
  if (last_seen_) observations_[*last_seen_].thumbnail = std::move(previous_);
  return std::move(observations_);
}

}  // namespace beltscan
