#pragma once

#include <span>

namespace beltscan {

// Kernels for the rows of a patch.

inline constexpr int kKnotSpacing = 48;  // columns: about twelve modules
inline constexpr int kSlopeReach = 2;    // in columns; slopes are compared because shading leaves them alone

// Column i of `target` is `source` at i plus its shift, which is linear between the knots' `shifts`.
void warp_row(std::span<const float> source, const float* shifts, float* target);

// Moves `slopes` towards those of `row` by `share`, except for the first and the last few.
void blend_slopes(std::span<const float> row, float share, float* slopes);

// Sums of a row's slopes against other slopes, over the columns between two knots.
struct SlopeSums {
  float product = 0;
  float own = 0;
  float other = 0;
  float drift = 0;  // with the others' rate of change
  float steepness = 0;
};

// Writes one SlopeSums for each kKnotSpacing columns. The last may cover fewer.
void sum_slopes(std::span<const float> row, const float* others, SlopeSums* sums);

// take_brightness averages each sample with kBrightnessRadius more on each side, and takes the row to be
// level beyond its ends. `scratch` needs room for twice the sum of the row's length and 2 *
// kBrightnessRadius.
inline constexpr int kBrightnessRadius = 14;  // columns: a few modules
void take_brightness(std::span<const float> row, float* scratch, float* brightness);

// Says how much each sample of a row weighs when rows are merged. It weighs nothing outside `tops` and
// `bottoms`, where the bars end. Its weight also falls with a distance, which is `scale` times what
// `measured` exceeds `expected`, but at least `floor`. A distance of 1 leaves a quarter of the weight.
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
