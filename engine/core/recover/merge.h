#pragma once

#include <array>

#include "core/recover/patch.h"

namespace beltscan {

// One profile from all the strips of a band, and one from each half of them, as independent witnesses.
struct Merged {
  GreyProfile whole;
  std::array<GreyProfile, 2> halves;
};

// Merges the strips of a patch. It keeps its memory from one to the next.
class Merger {
 public:
  void start(const Patch& patch);

  // What most strips show: noise and scratches drop out.
  Merged consensus();
  // Each stretch from the strips that are darkest there: stitched around glare and voids.
  Merged darkest();

 private:
  void add_up(const float* measured, const float* expected, float floor, float scale);
  void take_mean(float* mean) const;
  [[nodiscard]] Merged profiles() const;

  const Patch* patch_ = nullptr;
  int first_row_ = 0;
  int last_row_ = 0;
  float contrast_ = 1;
  std::vector<float> tops_;
  std::vector<float> bottoms_;
  std::vector<float> mean_;
  std::array<std::vector<float>, 2> sums_;
  std::array<std::vector<float>, 2> weights_;
  std::vector<float> brightness_;
  std::vector<float> scratch_;
};

}  // namespace beltscan
