#pragma once

#include <array>

#include "core/recover/patch.h"

namespace beltscan {

// One profile from all the scanlines of a bar_rows, and one from each half of them, as independent witnesses.
struct Merged {
  GreyProfile whole;
  std::array<GreyProfile, 2> halves;

  // What has been corrected in them.
  bool is_inverted = false;
  float echo = 0;                // the share of the light that was a second exposure
  float bends = 0;               // the sum of the changes of the module that were evened out, as a logarithm
  std::vector<float> columns{};  // of the patch, for each sample; empty unless the module was evened out

  // Calls `change(greys)` for each of the three profiles.
  template <typename Change>
  void change_each(const Change& change) {
    for (GreyProfile* profile : {&whole, &halves[0], &halves[1]}) {
      change(std::span(profile->data(), profile->size()));
      profile->pad();
    }
  }
};

// Merges the scanlines of a patch. It keeps its memory from one to the next.
class Merger {
 public:
  void start(const Patch& patch);

  // What most scanlines show: noise and scratches drop out.
  Merged consensus();
  // Each stretch from the scanlines that are darkest there: stitched around glare and voids.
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
