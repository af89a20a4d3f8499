#include "batch/track/motion.h"

#include "batch/track/kernels.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

// Grey levels of a thumbnail.
constexpr int kChanged = 5;
constexpr float kLeastSlope = 2.2F;
constexpr float kNewEdge = 0.7F;  // of its slope, by which that has changed
constexpr float kAlike = 6;
constexpr float kAlikeOnASlope = 0.12F;  // more, as a share of the slope
constexpr int kCellSide = 3;             // each such square gives at most one mark
constexpr std::size_t kFewestMarks = 6;
constexpr std::size_t kMarksOfAStep = 40;
constexpr std::size_t kMarksToSearch = 120;
constexpr std::size_t kMarksToRefine = 400;
constexpr float kLongestStep = 0.75F;  // of the frame
constexpr float kLittleToGoBy = 0.1F;  // an agreement
constexpr float kToOverrule = 0.15F;   // more agreement than the expected step has
constexpr float kFair = 0.6F;
constexpr float kGoodEnough = 0.85F;  // an agreement at the expected step that spares the search

// A place on an edge of the later frame that the earlier one does not have there.
struct Mark {
  int x;
  int y;
  int grey;
  Point slope;
};

// Marks where both frames are burnt out, and what is near to that. Whatever passes there is hidden, or is
// changed beyond recognition.
class SaturationMask {
 public:
  // Makes a mask that hides nothing.
  explicit SaturationMask(const Thumbnail& frame)
      : width_(frame.width()), hidden_(static_cast<std::size_t>(width_) * frame.height()) {}

  SaturationMask(const Thumbnail& before, const Thumbnail& after) : SaturationMask(after) {
    const int burnt_out = std::max(after.brightest() - kChanged, kVideoWhite - kChanged);
    for (int y = 0; y < after.height(); ++y) {
      for (int x = 0; x < width_; ++x) {
        if (std::min(before.at(x, y), after.at(x, y)) < burnt_out) continue;
        is_empty_ = false;
        const int left = std::max(x - kReach, 0);
        for (int row = std::max(y - kReach, 0); row <= std::min(y + kReach, after.height() - 1); ++row)
          std::fill_n(&hidden_[row * width_ + left], std::min(x + kReach + 1, width_) - left, 1);
      }
    }
  }

  [[nodiscard]] bool is_empty() const { return is_empty_; }
  [[nodiscard]] const std::uint8_t* row(int y) const {
    return &hidden_[static_cast<std::size_t>(y) * width_];
  }
  [[nodiscard]] bool hides(int x, int y) const { return row(y)[x] != 0; }

 private:
  static constexpr int kVideoWhite = 235;
  static constexpr int kReach = 4;

  int width_;
  std::vector<std::uint8_t> hidden_;
  bool is_empty_ = true;
};

Point slope_at(const Thumbnail& picture, int x, int y) {
  return Point{static_cast<float>(picture.at(x + 1, y) - picture.at(x - 1, y)),
               static_cast<float>(picture.at(x, y + 1) - picture.at(x, y - 1))} *
         0.5F;
}

void note_changes(const std::uint8_t* __restrict before, const std::uint8_t* __restrict after,
                  std::span<std::uint8_t> changes) {
  for (std::size_t x = 0; x < changes.size(); ++x)
    changes[x] |=
        static_cast<std::uint8_t>(std::max(before[x], after[x]) - std::min(before[x], after[x])) >= kChanged
            ? 1
            : 0;
}

// The edge of a reflection stands still while the grey under it changes, so the slope must change by
// `least_turn` of itself too.
std::vector<Mark> find_marks(const Thumbnail& before, const Thumbnail& after, const SaturationMask& mask,
                             float least_turn) {
  std::vector<Mark> marks;
  std::vector<std::uint8_t> changes(after.width());
  for (int top = 1; top + kCellSide < after.height(); top += kCellSide) {
    // Most of a frame is belt, which looks as it did.
    std::ranges::fill(changes, 0);
    for (int y = top; y < top + kCellSide; ++y) note_changes(before.row(y), after.row(y), changes);
    for (int left = 1; left + kCellSide < after.width(); left += kCellSide) {
      if ((changes[left] | changes[left + 1] | changes[left + 2]) == 0) continue;
      Mark best{};
      float steepest = kLeastSlope;
      for (int place = 0; place < kCellSide * kCellSide; ++place) {
        const int x = left + place % kCellSide;
        const int y = top + place / kCellSide;
        if (std::abs(after.at(x, y) - before.at(x, y)) < kChanged || mask.hides(x, y)) continue;
        const Point slope = slope_at(after, x, y);
        const Point turn = slope - slope_at(before, x, y);
        if (dot(slope, slope) <= square(steepest) || dot(turn, turn) < square(least_turn) * dot(slope, slope))
          continue;
        steepest = length(slope);
        best = {x, y, after.at(x, y), slope};
      }
      if (steepest > kLeastSlope) marks.push_back(best);
    }
  }
  return marks;
}

std::vector<Mark> some_of(const std::vector<Mark>& marks, std::size_t most) {
  std::vector<Mark> some;
  const std::size_t count = std::min(marks.size(), most);
  some.reserve(count);
  for (std::size_t index = 0; index < count; ++index) some.push_back(marks[index * marks.size() / count]);
  return some;
}

// In pixels of the thumbnails.
class Matcher {
 public:
  Matcher(const Thumbnail& before, const SaturationMask& mask, const std::vector<Mark>& marks, Point expected)
      : before_(&before),
        mask_(&mask),
        few_(some_of(marks, kMarksToSearch)),
        many_(some_of(marks, kMarksToRefine)),
        expected_(expected) {}

  // The best whole step within `reach` of `middle`, among every `stride`-th.
  [[nodiscard]] Point search(Point middle, Point reach, int stride) const {
    Point best = middle;
    float least = std::numeric_limits<float>::max();
    const int left = nearest(middle.x - reach.x);
    const int right = nearest(middle.x + reach.x);
    std::vector<std::int16_t> mismatches(right - left + 1);
    for (int down = nearest(middle.y - reach.y); down <= nearest(middle.y + reach.y); down += stride) {
      sum_mismatches(right, down, mismatches);
      for (int across = left; across <= right; across += stride) {
        const auto mismatch = static_cast<float>(mismatches[right - across]);
        if (mismatch >= least) continue;
        const Point step = {static_cast<float>(across), static_cast<float>(down)};
        const float cost = mismatch + 0.01F * static_cast<float>(few_.size()) * length(step - expected_);
        if (cost < least) std::tie(least, best) = std::pair(cost, step);
      }
    }
    return best;
  }

  [[nodiscard]] Motion refine(Point step) const {
    constexpr int kRounds = 4;
    constexpr float kDamping = 20;
    Motion motion{step};
    for (int round = 0; round < kRounds; ++round) {
      float xx = kDamping, xy = 0, yy = kDamping, seen = 0, alike = 0;
      Point pull;
      for (const Mark& mark : many_) {
        const Point place = Point{static_cast<float>(mark.x), static_cast<float>(mark.y)} - motion.step;
        if (!before_->holds(place) || mask_->hides(nearest(place.x), nearest(place.y))) continue;
        const float excess = before_->at(place) - static_cast<float>(mark.grey);
        const float misfit = excess / (kAlike + kAlikeOnASlope * 2 * length(mark.slope));
        const float weight = 1 / square(1 + square(misfit) / (round == 0 ? 4.F : 1.F));
        xx += weight * mark.slope.x * mark.slope.x;
        xy += weight * mark.slope.x * mark.slope.y;
        yy += weight * mark.slope.y * mark.slope.y;
        pull = pull + mark.slope * (weight * excess);
        seen += 1;
        alike += std::abs(misfit) < 1 ? 1.F : 0.F;
      }
      motion.step = motion.step +
                    Point{yy * pull.x - xy * pull.y, xx * pull.y - xy * pull.x} * (1 / (xx * yy - xy * xy));
      // Marks that have only just come into the frame cannot agree, but a few alone prove little.
      motion.agreement =
          alike / std::max({seen, 0.3F * static_cast<float>(many_.size()), static_cast<float>(kFewestMarks)});
    }
    return motion;
  }

 private:
  // For a row of steps, from `right` leftwards.
  void sum_mismatches(int right, int down, std::span<std::int16_t> sums) const {
    std::ranges::fill(sums, static_cast<std::int16_t>(kUnseenMismatch * few_.size()));
    for (const Mark& mark : few_) {
      const int y = mark.y - down;
      const int first = std::max(mark.x - right, 0);
      const int count = std::min(mark.x - right + count_of(sums), before_->width()) - first;
      if (y < 0 || y >= before_->height() || count <= 0) continue;
      add_mismatches({before_->row(y) + first, static_cast<std::size_t>(count)}, mask_->row(y) + first,
                     static_cast<std::uint8_t>(mark.grey), &sums[first - (mark.x - right)]);
    }
  }

  const Thumbnail* before_;
  const SaturationMask* mask_;
  std::vector<Mark> few_;
  std::vector<Mark> many_;
  Point expected_;
};

Motion measure_outside(const SaturationMask& mask, const Thumbnail& before, const Thumbnail& after,
                       Point expected) {
  const std::vector<Mark> marks = find_marks(before, after, mask, kNewEdge);
  if (marks.size() < kMarksOfAStep) {
    // A belt that creeps shifts edges, and makes few new ones.
    const std::vector<Mark> shifted = find_marks(before, after, mask, 0);
    if (shifted.size() < kFewestMarks) {
      // A blank frame says nothing of where the last one's edges went.
      const Thumbnail& earlier = before;
      const Thumbnail& blank = after;
      const bool has_lost_edges = find_marks(blank, earlier, mask, kNewEdge).size() >= kFewestMarks;
      return has_lost_edges ? Motion{{}, kLittleToGoBy} : Motion{{}, 1, true};
    }
    const Motion creep = Matcher(before, mask, shifted, {}).refine({});
    if (creep.is_plain() && length(creep.step) < 1) return {creep.step * after.scale(), creep.agreement};
    if (marks.size() < kFewestMarks) return {{}, kLittleToGoBy};
  }
  expected = expected * (1 / after.scale());
  const Matcher matcher(before, mask, marks, expected);
  Motion motion = matcher.refine(matcher.search(expected, {1, 1}, 1));
  const Point reach = {2 * std::floor(static_cast<float>(after.width()) * kLongestStep / 2),
                       2 * std::floor(static_cast<float>(after.height()) * kLongestStep / 2)};
  const auto search = [&](Point sides, int stride) {
    if (motion.agreement >= kGoodEnough) return;
    const Motion other = matcher.refine(matcher.search(matcher.search({}, sides, stride), {2, 2}, 1));
    if (other.agreement > motion.agreement + (motion.is_found() ? kToOverrule : 0)) motion = other;
  };
  // Most belts run along a side of the frame. Those steps come first, as one straight edge fits many; and
  // short steps come before long ones, as labels at an even pitch fit both.
  for (const float share : {1.F / 16, 1.F / 8, 1.F / 4, 1.F}) {
    search({reach.x * share, 0}, 1);
    search({0, reach.y * share}, 1);
  }
  search(reach, 2);
  return {motion.step * after.scale(), std::max(motion.agreement, kLittleToGoBy)};
}

}  // namespace

std::optional<Point> Motion::abutting_step(Point direction) const {
  if (abuts) return dot(step, direction) > 0 ? std::optional(step) : std::nullopt;
  const auto same = std::ranges::find_if(may_abut, [&](Point one) { return dot(one, direction) > 0; });
  return same != may_abut.end() ? std::optional(*same) : std::nullopt;
}

Motion measure_motion(const Thumbnail& before, const Thumbnail& after, Point expected) {
  if (before.width() != after.width() || before.height() != after.height() || before.scale() != after.scale())
    return {};
  const SaturationMask mask(before, after);
  Motion motion = measure_outside(mask, before, after, expected);
  if (mask.is_empty() || (motion.agreement >= kFair && !motion.is_still)) return motion;
  // The white may be paper, and no reflection.
  const Motion unmasked = measure_outside(SaturationMask(after), before, after, expected);
  const bool is_better = motion.is_still || (!motion.is_found() && unmasked.is_plain());
  return is_better ? unmasked : motion;
}

}  // namespace beltscan
