#pragma once

#include <type_traits>

#include "core/geometry.h"
#include "core/quad.h"

namespace beltscan {

// Four points, for work on four pixels at once. Each lane gets the bits that a Point would.
struct QuadPoint {
  Quad x;
  Quad y;
};

inline QuadPoint operator+(QuadPoint a, Point b) {
  return {a.x + b.x, a.y + b.y};
}
inline QuadPoint operator+(QuadPoint a, QuadPoint b) {
  return {a.x + b.x, a.y + b.y};
}
inline QuadPoint operator*(QuadPoint a, Quad scales) {
  return {a.x * scales, a.y * scales};
}
inline QuadPoint operator*(QuadPoint a, float scale) {
  return {a.x * scale, a.y * scale};
}
inline Quad dot(QuadPoint a, Point b) {
  return a.x * b.x + a.y * b.y;
}

// Interpolates in four squares of 2 x 2 pixels. `upper` and `lower` index the left pixels of their two rows,
// and `shares` says how far right and down each place lies in its square.
template <typename Pixel>
[[gnu::always_inline]] inline Quad interpolate(const Pixel* pixels, QuadWhole upper, QuadWhole lower,
                                               QuadPoint shares) {
  const auto across = [&](QuadWhole at) {
    const auto load = [&](const Pixel* first) {
      if constexpr (std::is_integral_v<Pixel>)
        return floats_of(QuadWhole{first[at[0]], first[at[1]], first[at[2]], first[at[3]]});
      else
        return Quad{first[at[0]], first[at[1]], first[at[2]], first[at[3]]};
    };
    const Quad lefts = load(pixels);
    return lefts + (load(pixels + 1) - lefts) * shares.x;
  };
  const Quad above = across(upper);
  return above + (across(lower) - above) * shares.y;
}

}  // namespace beltscan
