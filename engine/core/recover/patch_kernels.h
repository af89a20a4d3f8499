#pragma once

#include <span>

namespace beltscan {

// Kernels for the rows of a patch.

inline constexpr int kKnotSpacing = 48;  // columns: about twelve modules
inline constexpr int kSlopeReach = 2;    // columns; slopes are compared, as shading leaves them alone

// Column i of `target` is `source` at i plus its shift, which is linear between the knots' `shifts`.
void warp_row(std::span<const float> source, const float* shifts, float* target);

// Moves `slopes` towards those of `row` by `share`, except for the first and the last few.
void blend_slopes(std::span<const float> row, float share, float* slopes);

// Sums over the columns between two knots, of a row's slopes against others.
struct SlopeSums {
  float product = 0;
  float own = 0;
  float other = 0;
  float drift = 0;  // with the others' rate of change
  float steepness = 0;
};

// Writes one for each kKnotSpacing columns, or fewer at the end.
void sum_slopes(std::span<const float> row, const float* others, SlopeSums* sums);

// The mean of each sample and kBrightnessRadius more on each side, with the row level beyond its ends.
// `scratch` holds twice (the row and 2 * kBrightnessRadius).
inline constexpr int kBrightnessRadius = 14;  // columns: a few modules
void take_brightness(std::span<const float> row, float* scratch, float* brightness);

// How much of a row lies in the bar_rows, and how far each sample is from deserving weight: by `scale` times
// what `measured` exceeds `expected`, but at least `floor`. A distance of 1 leaves a quarter.
struct RowWeights {
  float row;
  const float* tops;
  const float* bottoms;
  const float* measured;
  const float* expected;
  float floor;
  float scale;
};

void add_weighted(std::span<const float> row, const RowWeights& rule, float* sums, float* weights);

}  // namespace beltscan
