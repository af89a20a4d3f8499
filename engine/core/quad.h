#pragma once

#include <cstring>

namespace beltscan {

// Four floats, which every processor has registers for. Sums that are kept in these are added up in the same
// order everywhere, and so give the same bits.
using Quad = float __attribute__((vector_size(16)));

inline Quad quad_at(const float* values) {
  Quad quad;
  std::memcpy(&quad, values, sizeof quad);
  return quad;
}

inline void store(Quad quad, float* values) {
  std::memcpy(values, &quad, sizeof quad);
}

inline float sum_of(Quad quad) {
  return (quad[0] + quad[2]) + (quad[1] + quad[3]);
}

inline Quad at_least_zero(Quad quad) {
  return quad > 0 ? quad : Quad{};
}

}  // namespace beltscan
