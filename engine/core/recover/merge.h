#pragma once

#include <array>

#include "core/recover/patch.h"

namespace beltscan {

// One profile that is merged from all the scanlines through a symbol's bars. There is also one from each half
// of them, and those two are independent witnesses.
struct Merged {
  GreyProfile whole;
  std::array<GreyProfile, 2> halves;

  // These say what has been corrected in the profiles.
  bool is_inverted = false;
  float echo = 0;   // the share of the light that was a second exposure
  float bends = 0;  // the changes of the X-dimension that were evened out, as a sum of logarithms
  // The patch's column for each sample; empty unless the X-dimension was evened out.
  std::vector<float> columns{};

  // Calls `change(greys)` for each of the three profiles.
  template <typename Change>
  void change_each(const Change& change) {
    for (GreyProfile* profile : {&whole, &halves[0], &halves[1]}) {
      change(std::span(profile->data(), profile->size()));
      profile->pad();
    }
  }
};

// Merges the scanlines of a patch. It keeps its memory from one patch to the next.
class Merger {
 public:
  void start(const Patch& patch);

  // Takes what most scanlines show, so that noise and scratches drop out.
  Merged consensus();
  // Takes each part from the scanlines that are darkest there, which stitches around glare and voids.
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
