#include "batch/passes/segment_joiner.h"

#include <utility>

#include "batch/inputs.h"
#include "batch/passes/continuity.h"
#include "batch/track/assignment.h"
#include "batch/track/identity.h"

namespace beltscan {
namespace {

// Seconds between two files. The times in names are whole seconds, so a short pause may be none.
constexpr double kLongestPause = 5;
constexpr double kShortestGap = 1.5;

// A recorder deletes its oldest files. What was joined with one of those stays joined, since its rows are
// kept.
bool has_gone(const std::string& name) {
  return !name.empty() && holder_of(name).empty();
}

void forget_past(Segment& segment) {
  segment.previous.clear();
  segment.past = {};
  for (LooseEnd& end : segment.loose_ends) end.with_past.reset();
}

void forget_future(Segment& segment) {
  segment.next.clear();
  for (LooseEnd& end : segment.loose_ends) end.is_handed_on = false;
}

// The later file's first frame, on the clock of the earlier.
Instant seam_of(const VideoEnds& earlier, std::optional<double> pause, bool is_gap) {
  const double frames_a_second =
      static_cast<double>(earlier.last.frame + 1) / std::max(earlier.seconds, 0.01);
  const double ticks = 1 + (is_gap ? std::clamp(pause.value_or(0), 0., kLongestPause) * frames_a_second : 0);
  Instant seam = earlier.last;
  ++seam.frame;
  seam.tick += ticks;
  seam.travel_x += earlier.view.flow.x * ticks;
  seam.travel_y += earlier.view.flow.y * ticks;
  seam.gaps += is_gap ? 1 : 0;
  return seam;
}

// The pass on the clock of a file that begins at `seam`.
PassPart carried_over(PassPart pass, const Instant& seam) {
  pass.track.tally.first_frame -= seam.frame;
  pass.track.tally.last_frame -= seam.frame;
  for (Waypoint& point : pass.track.path.points) {
    Instant& when = point.when;
    when = {when.frame - seam.frame,       when.tick - seam.tick,     when.travel_x - seam.travel_x,
            when.travel_y - seam.travel_y, when.breaks - seam.breaks, when.gaps - seam.gaps};
  }
  return pass;
}

// The loose ends that face each other across the seam of two files.
class Seam {
 public:
  Seam(Segment& earlier, Segment& later, const Instant& start) : view_(earlier.ends->view) {
    // A short file may not have shown which way the belt runs.
    if (length(view_.flow) == 0) view_.flow = later.ends->view.flow;
    view_.is_conveyor = view_.is_conveyor || later.ends->view.is_conveyor;
    for (LooseEnd& end : earlier.loose_ends) {
      if (end.is_at_end) tails_.emplace_back(&end, carried_over(end.whole(), start));
    }
    for (LooseEnd& end : later.loose_ends) {
      if (end.is_at_start) heads_.push_back(&end);
    }
  }

  // Whether a symbol shows up just where it was expected; if `moving`, one that was on its way.
  [[nodiscard]] bool is_crossed(bool moving) const {
    return std::ranges::any_of(pairs(), [&](const Pairing& pair) {
      const TrackRecord& tail = tails_[pair.row].second.track;
      const TrackRecord& head = heads_[pair.column]->own.track;
      const Corners expected = tail.path.outline_at(head.path.first().when);
      const float step = length(centre_of(expected) - centre_of(tail.path.last().outline));
      const float error = length(centre_of(head.path.first().outline) - centre_of(expected));
      return tail.tally.symbol() != nullptr && head.tally.symbol() != nullptr &&
             head.tally.first_frame - tail.tally.last_frame == 1 &&
             (moving ? tail.path.passage() && error < step / 2 : error < length_of(expected) / 2);
    });
  }

  void join() {
    const std::vector<Pairing> all = pairs();
    for (const std::size_t index : assign(all)) join(all[index].row, *heads_[all[index].column]);
    // Glare may have parted a symbol on one side of the seam.
    for (const Pairing& pair : all) {
      if (!tails_[pair.row].first->is_handed_on && tails_[pair.row].second.track.tally.symbol() == nullptr)
        join(pair.row, *heads_[pair.column]);
    }
  }

  // Marks each symbol that is counted apart from one of its text on the other side of a gap.
  void note_doubts() {
    for (LooseEnd* head : heads_) {
      const Symbol* symbol = head->own.track.tally.symbol();
      const auto is_twin = [&](const auto& tail) {
        return tail.second.track.tally.reads_as(*symbol) &&
               doubt_between(tail.second.track.path, head->own.track.path, view_, false) != Doubt::kNone;
      };
      if (symbol != nullptr && !head->with_past && std::ranges::any_of(tails_, is_twin))
        head->with_past.emplace(head->own).track.tally.doubt = Doubt::kGap;
    }
  }

 private:
  [[nodiscard]] std::vector<Pairing> pairs() const {
    const float diagonal = length(view_.size);
    std::vector<Pairing> all;
    for (std::size_t row = 0; row < tails_.size(); ++row) {
      const TrackRecord& tail = tails_[row].second.track;
      for (std::size_t column = 0; column < heads_.size(); ++column) {
        const TrackRecord& head = heads_[column]->own.track;
        const auto distance = distance_if_one(tail, head, view_);
        // One text outweighs any distance, and a near pair outweighs two far ones.
        const float sameness = tail.tally.symbol() != nullptr && head.tally.symbol() != nullptr ? 3 : 1;
        if (distance) all.push_back({row, column, sameness / (1 + 20 * *distance / diagonal) + sameness - 1});
      }
    }
    return all;
  }

  void join(std::size_t row, LooseEnd& head) {
    auto& [source, tail] = tails_[row];
    source->is_handed_on = true;
    PassPart& whole = head.with_past ? *head.with_past : head.with_past.emplace(head.own);
    const bool are_read = tail.track.tally.symbol() != nullptr && whole.track.tally.symbol() != nullptr;
    const Doubt doubt =
        are_read ? doubt_between(tail.track.path, whole.track.path, view_, true) : Doubt::kNone;
    whole.track.join(tail.track);
    whole.track.path.keep_ends();
    whole.view.is_conveyor = whole.view.is_conveyor || tail.view.is_conveyor;
    if (doubt != Doubt::kNone) whole.track.tally.doubt = doubt;
  }

  Viewpoint view_;
  std::vector<std::pair<LooseEnd*, PassPart>> tails_;  // each also on the later file's clock
  std::vector<LooseEnd*> heads_;
};

void join_segments(Segment& earlier, Segment& later) {
  const auto pause = seconds_between(*earlier.ends, *later.ends);
  const bool is_in_time = std::abs(pause.value_or(0)) <= kLongestPause;
  Seam seam(earlier, later, seam_of(*earlier.ends, pause, std::abs(pause.value_or(0)) > kShortestGap));
  if (is_in_time &&
      (seam.is_crossed(true) ||
       picture_goes_on(earlier.ends->last_picture, later.ends->first_picture, seam.is_crossed(false)))) {
    seam.join();
    earlier.next = later.record.name;
    later.previous = earlier.record.name;
    later.past = earlier.span();
    return seam.note_doubts();
  }
  Seam(earlier, later, seam_of(*earlier.ends, pause, true)).note_doubts();
}

}  // namespace

bool SegmentJoiner::may_continue(std::string_view name) const {
  return held_ && held_->ends && folder_of(held_->record.name) == folder_of(name);
}

std::optional<Segment> SegmentJoiner::push(Segment segment) {
  const bool keeps_past = has_gone(segment.previous);
  if (!keeps_past) forget_past(segment);
  const bool is_neighbour = segment.ends && may_continue(segment.record.name);
  std::optional<Segment> earlier = flush();
  if (is_neighbour && !keeps_past && earlier->next.empty()) join_segments(*earlier, segment);
  held_ = std::move(segment);
  return earlier;
}

std::optional<Segment> SegmentJoiner::flush() {
  if (held_ && !has_gone(held_->next)) forget_future(*held_);
  return std::exchange(held_, std::nullopt);
}

}  // namespace beltscan
