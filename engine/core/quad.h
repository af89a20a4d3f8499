#pragma once

#include <algorithm>
#include <cstring>
#include <span>

namespace beltscan {

// Four floats, which every processor has registers for. Sums that are kept in these are added up in the same
// order everywhere, and so give the same bits.
using Quad = float __attribute__((vector_size(16)));

using QuadWhole = int __attribute__((vector_size(16)));
using QuadMask = unsigned __attribute__((vector_size(16)));

inline Quad quad_at(const float* values) {
  Quad quad;
  std::memcpy(&quad, values, sizeof quad);
  return quad;
}

// The numbers from `first` to `first` + 3.
inline Quad counting_from(int first) {
  return Quad{0, 1, 2, 3} + static_cast<float>(first);
}

inline void store(Quad quad, float* values) {
  std::memcpy(values, &quad, sizeof quad);
}

inline float sum_of(Quad quad) {
  return (quad[0] + quad[2]) + (quad[1] + quad[3]);
}

inline Quad least_of(Quad one, Quad other) {
  return one < other ? one : other;
}

inline Quad most_of(Quad one, Quad other) {
  return one > other ? one : other;
}

inline float greatest_of(Quad quad) {
  return std::max(std::max(quad[0], quad[2]), std::max(quad[1], quad[3]));
}

inline Quad at_least_zero(Quad quad) {
  return most_of(quad, Quad{});
}

inline Quad magnitudes_of(Quad quad) {
  return most_of(quad, -quad);
}

inline Quad clamped(Quad quad, float least, float most) {
  return least_of(most_of(quad, Quad{} + least), Quad{} + most);
}

// Rounds towards zero.
inline QuadWhole wholes_of(Quad quad) {
  return __builtin_convertvector(quad, QuadWhole);
}

inline Quad floats_of(QuadWhole wholes) {
  return __builtin_convertvector(wholes, Quad);
}

inline bool any_of(QuadWhole mask) {
  return (mask[0] | mask[1] | mask[2] | mask[3]) != 0;
}

inline float total_of(std::span<const float> values) {
  Quad sums{};
  for (std::size_t i = 0; i + 4 <= values.size(); i += 4) sums += quad_at(&values[i]);
  float sum = sum_of(sums);
  for (const float value : values.last(values.size() % 4)) sum += value;
  return sum;
}

// The dot product of two rows, after a level is subtracted from each.
inline float product_about(std::span<const float> one, float level, const float* other, float other_level) {
  Quad sums{};
  std::size_t i = 0;
  for (; i + 4 <= one.size(); i += 4) sums += (quad_at(&one[i]) - level) * (quad_at(other + i) - other_level);
  float sum = sum_of(sums);
  for (; i < one.size(); ++i) sum += (one[i] - level) * (other[i] - other_level);
  return sum;
}

}  // namespace beltscan
