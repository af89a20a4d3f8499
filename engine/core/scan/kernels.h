#pragma once

#include <cstdint>

#include "beltscan/decoder.h"
#include "core/geometry.h"

namespace beltscan {

// The kernels work on whole vectors: each array needs this much room after its last element.
inline constexpr int kVectorSlack = 16;

// The number of samples in the window of the local threshold, and in the wider window that takes over where
// the local one is flat.
inline constexpr int kLocalWindow = 32;
inline constexpr int kWideWindow = 128;
// The number of samples that `threshold_row` reads on each side of its row.
inline constexpr int kRowPadding = kWideWindow + 2 * kVectorSlack;
// The distance, in samples, of the neighbours that sharpening subtracts. It is under a module.
inline constexpr int kSharpenReach = 2;
// A local window with less than this share of the wide one's contrast lies inside one element.
inline constexpr float kFlatShare = 0.25F;

// Adds `weight` times the bilinear sample at `start + i * step` to each of `sums`. Outside the picture, its
// border repeats. The picture is at least 2 x 2, and spans less than 2 GiB.
void add_line(const GreyView& picture, Point start, Point step, int count, float weight, float* sums);

// Does the same for `rows` short rows, which are stored one after the other. `columns` must be a multiple of
// kVectorSlack, up to 256.
void add_grid(const GreyView& picture, const Axes& grid, int columns, int rows, float weight, float* sums);

// The least and the greatest of `count` values, of which there is at least one.
Interval range_of(const float* values, int count);

struct Thresholding {
  float sharpening;
  float min_contrast;  // grey levels; anything flatter is paper
};

// Writes how far each sharpened sample lies above the middle of its neighbourhood's range. `scratch` holds
// 4 * (count + 2 * kRowPadding) values.
void threshold_row(const float* row, int count, Thresholding settings, float* scratch, float* excess);

// Writes the sharpened row, and lists in `turns` each sample at which it stops rising or falling, and the
// last sample. Returns how many there are. `turns` needs room for `count`.
int list_turns(const float* row, int count, float sharpening, float* sharpened, std::int32_t* turns);

// Sets bit i where `excess[i]` is negative, and clears the rest of the (count + 63) / 64 words.
void binarize_row(const float* excess, int count, std::uint64_t* dark);

// Writes where `excess` crosses zero, in samples, for each change in `dark`, and returns how many there are.
// `indices` is scratch of the size of `edges`.
int extract_edges(const float* excess, const std::uint64_t* dark, int count, std::int32_t* indices,
                  float* edges);

}  // namespace beltscan
