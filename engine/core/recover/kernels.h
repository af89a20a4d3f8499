#pragma once

#include <vector>

namespace beltscan {

// The pictures of a set of characters, stored so that one vector holds the same sample of many characters.
struct GlyphPictures {
  static constexpr int kBlock = 16;

  int count = 0;
  int samples = 0;
  std::vector<float> centred;    // [block][sample][character in the block], less each picture's mean
  std::vector<float> means;      // padded to whole blocks
  std::vector<float> variances;  // sums of squares of `centred`
};

struct GlyphScore {
  int glyph;
  float cost;
};

// How firmly a fit holds to the expected contrast and brightness: neither is known well.
struct Stiffness {
  float gain;
  float offset;
};

// The character whose picture is nearest to `samples`, and the sum of squared errors, once gain and offset
// have given way. Of equally near ones, the first.
GlyphScore best_glyph(const GlyphPictures& pictures, const float* samples, Stiffness stiffness);

}  // namespace beltscan
