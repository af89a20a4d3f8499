#include "batch/track/step_matcher.h"

#include "batch/track/kernels.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr float kAlike = 6;              // grey levels of a thumbnail
constexpr float kAlikeOnASlope = 0.12F;  // more, as a share of the slope
constexpr std::size_t kMarksToSearch = 120;
constexpr std::size_t kMarksToRefine = 400;

std::vector<EdgeMark> some_of(const std::vector<EdgeMark>& marks, std::size_t most) {
  std::vector<EdgeMark> some;
  const std::size_t count = std::min(marks.size(), most);
  some.reserve(count);
  for (std::size_t index = 0; index < count; ++index) some.push_back(marks[index * marks.size() / count]);
  return some;
}

}  // namespace

StepMatcher::StepMatcher(const Thumbnail& before, const SaturationMask& mask,
                         const std::vector<EdgeMark>& marks, Point expected)
    : before_(&before),
      mask_(&mask),
      few_(some_of(marks, kMarksToSearch)),
      many_(some_of(marks, kMarksToRefine)),
      expected_(expected) {}

Point StepMatcher::search(Point middle, Point reach, int stride) const {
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

Motion StepMatcher::refine(Point step) const {
  constexpr int kRounds = 4;
  constexpr float kDamping = 20;
  Motion motion{step};
  for (int round = 0; round < kRounds; ++round) {
    float xx = kDamping, xy = 0, yy = kDamping, seen = 0, alike = 0;
    Point pull;
    for (const EdgeMark& mark : many_) {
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
    motion.step =
        motion.step + Point{yy * pull.x - xy * pull.y, xx * pull.y - xy * pull.x} * (1 / (xx * yy - xy * xy));
    // Marks that have only just come into the frame cannot agree, but a few alone prove little.
    motion.agreement =
        alike / std::max({seen, 0.3F * static_cast<float>(many_.size()), static_cast<float>(kFewestMarks)});
  }
  return motion;
}

// For a row of steps, from `right` leftwards.
void StepMatcher::sum_mismatches(int right, int down, std::span<std::int16_t> sums) const {
  std::ranges::fill(sums, static_cast<std::int16_t>(kUnseenMismatch * few_.size()));
  for (const EdgeMark& mark : few_) {
    const int y = mark.y - down;
    const int first = std::max(mark.x - right, 0);
    const int count = std::min(mark.x - right + count_of(sums), before_->width()) - first;
    if (y < 0 || y >= before_->height() || count <= 0) continue;
    add_mismatches({before_->row(y) + first, static_cast<std::size_t>(count)}, mask_->row(y) + first,
                   static_cast<std::uint8_t>(mark.grey), &sums[first - (mark.x - right)]);
  }
}

}  // namespace beltscan
