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
  [[nodiscard]] Point search(Point middle, Point reach, int stride);

  // Makes a step finer than a pixel, and measures how many marks agree with it.
  [[nodiscard]] Motion refine(Point step) const;

 private:
  // The earlier frame as `sum_mismatches` wants it. Transposed, it serves for steps up and down.
  class Rows {
   public:
    Rows(const Thumbnail& frame, const SaturationMask& mask, bool is_transposed);

    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] int height() const { return height_; }
    [[nodiscard]] const std::int16_t* operator[](int y) const { return &pixels_[start_of(y)]; }

   private:
    [[nodiscard]] std::size_t start_of(int y) const;

    int width_;
    int height_;
    std::vector<std::int16_t> pixels_;
  };

  struct FourMarks {
    QuadPoint places;
    Quad greys;
    QuadPoint slopes;
    Quad tolerances;  // the difference of grey up to which the frames are alike there
  };

  [[nodiscard]] QuadWhole are_hidden(QuadPoint places) const;

  const Thumbnail* before_;
  const SaturationMask* mask_;
  std::array<std::optional<Rows>, 2> rows_;  // by whether they are transposed; each is made when first needed
  std::vector<EdgeMark> few_;
  std::vector<FourMarks> many_;
  float count_of_many_;
  Point expected_;
};

}  // namespace beltscan
