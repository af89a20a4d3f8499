#pragma once

#include <vector>

#include "core/image.h"
#include "core/quad_point.h"

namespace beltscan {

// A frame's pixels around a symbol that it did not read, kept for fusing.
class Crop {
 public:
  // The area that a crop takes in. It reaches beyond the outline, because the rest of the symbol may lie
  // there.
  static Corners surroundings_of(const Corners& outline);

  Crop(Image& frame, const Corners& seen);

  static constexpr float kUnseen = -1;

  // The greys at places of its frame, or kUnseen.
  [[nodiscard, gnu::always_inline]] Quad at(QuadPoint places) const {
    const QuadPoint from_centres = {places.x - 0.5F, places.y - 0.5F - static_cast<float>(top_)};
    QuadWhole are_held = (from_centres.y >= 0) & (from_centres.y < static_cast<float>(gaps_.size()));
    if (!any_of(are_held)) return Quad{} + kUnseen;
    const QuadWhole y = wholes_of(are_held ? from_centres.y : 0);
    const auto each = [&](int Gap::*member) {
      return QuadWhole{gaps_[y[0]].*member, gaps_[y[1]].*member, gaps_[y[2]].*member, gaps_[y[3]].*member};
    };
    are_held &=
        (from_centres.x >= floats_of(each(&Gap::left))) & (from_centres.x < floats_of(each(&Gap::right)));
    if (!any_of(are_held)) return Quad{} + kUnseen;
    const QuadWhole x = wholes_of(are_held ? from_centres.x : 0);
    const Quad greys =
        interpolate(pixels_.data(), (each(&Gap::upper) + x) & are_held, (each(&Gap::lower) + x) & are_held,
                    {from_centres.x - floats_of(x), from_centres.y - floats_of(y)});
    return are_held ? greys : kUnseen;
  }

 private:
  // What lies between two rows. Each row has only the pixels that the surroundings reach.
  struct Gap {
    // The first and the last column that both rows have.
    int left;
    int right;
    // Where their columns 0 would be among the pixels.
    int upper;
    int lower;
  };

  int top_ = 0;
  std::vector<Gap> gaps_;
  std::vector<std::uint8_t> pixels_;
};

}  // namespace beltscan
