#pragma once

#include "core/geometry.h"
#include "core/quad.h"

namespace beltscan {

// Four points, for work on four pixels at once. Each lane gets the bits that a Point would.
struct QuadPoint {
  Quad x;
  Quad y;

  [[nodiscard]] Point operator[](int lane) const { return {x[lane], y[lane]}; }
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

}  // namespace beltscan
