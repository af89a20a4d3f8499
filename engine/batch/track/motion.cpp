#include "batch/track/motion.h"

#include "batch/track/step_matcher.h"

namespace beltscan {
namespace {

constexpr float kNewEdge = 0.7F;  // of its slope, by which that has changed
constexpr std::size_t kMarksOfAStep = 40;
constexpr float kLongestStep = 0.75F;  // of the frame
constexpr float kLittleToGoBy = 0.1F;  // an agreement
constexpr float kToOverrule = 0.15F;   // more agreement than the expected step has
constexpr float kFair = 0.6F;
constexpr float kGoodEnough = 0.85F;  // an agreement at the expected step that spares the search

Motion measure_outside(const SaturationMask& mask, const Thumbnail& before, const Thumbnail& after,
                       Point expected) {
  const std::vector<EdgeMark> marks = find_marks(before, after, mask, kNewEdge);
  if (marks.size() < kMarksOfAStep) {
    // A belt that creeps shifts edges, and makes few new ones.
    const std::vector<EdgeMark> shifted = find_marks(before, after, mask, 0);
    if (shifted.size() < StepMatcher::kFewestMarks) {
      // A blank frame says nothing of where the last one's edges went.
      const Thumbnail& earlier = before;
      const Thumbnail& blank = after;
      const bool has_lost_edges =
          find_marks(blank, earlier, mask, kNewEdge).size() >= StepMatcher::kFewestMarks;
      return has_lost_edges ? Motion{{}, kLittleToGoBy} : Motion{{}, 1, true};
    }
    const Motion creep = StepMatcher(before, mask, shifted, {}).refine({});
    if (creep.is_plain() && length(creep.step) < 1) return {creep.step * after.scale(), creep.agreement};
    if (marks.size() < StepMatcher::kFewestMarks) return {{}, kLittleToGoBy};
  }
  expected = expected * (1 / after.scale());
  StepMatcher matcher(before, mask, marks, expected);
  std::vector<Point> tried = {matcher.search(expected, {1, 1}, 1)};
  Motion motion = matcher.refine(tried.back());
  const Point reach = {2 * std::floor(static_cast<float>(after.width()) * kLongestStep / 2),
                       2 * std::floor(static_cast<float>(after.height()) * kLongestStep / 2)};
  const auto search = [&](Point sides, int stride) {
    if (motion.agreement >= kGoodEnough) return;
    const Point step = matcher.search(matcher.search({}, sides, stride), {2, 2}, 1);
    if (std::ranges::any_of(tried, [&](Point old) { return old.x == step.x && old.y == step.y; })) return;
    const Motion other = matcher.refine(tried.emplace_back(step));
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
  if (after.width() == 0 || before.width() != after.width() || before.height() != after.height() ||
      before.scale() != after.scale())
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
