#pragma once

#include "batch/track/edge_marks.h"
#include "batch/track/motion.h"

namespace beltscan {

// Finds the step by which a frame's marks have moved since the frame before. Steps are in pixels of the
// thumbnails.
class StepMatcher {
 public:
  static constexpr std::size_t kFewestMarks = 6;

  StepMatcher(const Thumbnail& before, const SaturationMask& mask, const std::vector<EdgeMark>& marks,
              Point expected);

  // The best whole step within `reach` of `middle`, among every `stride`-th.
  [[nodiscard]] Point search(Point middle, Point reach, int stride) const;

  // Makes a step finer than a pixel, and measures how many marks agree with it.
  [[nodiscard]] Motion refine(Point step) const;

 private:
  void sum_mismatches(int right, int down, std::span<std::int16_t> sums) const;

  const Thumbnail* before_;
  const SaturationMask* mask_;
  std::vector<EdgeMark> few_;
  std::vector<EdgeMark> many_;
  Point expected_;
};

}  // namespace beltscan
