#include "lab/synth/plane.h"

#include <numeric>

#include "core/numbers.h"

namespace beltscan {
namespace {

// The first and the last pixel that `extent` touches, of `size`.
std::pair<int, int> touched(Interval extent, int size) {
  return {std::max(0, static_cast<int>(extent.from)), std::min(size - 1, static_cast<int>(extent.to))};
}

float coverage(Interval extent, int pixel) {
  return std::max(0.F, extent.overlap({static_cast<float>(pixel), static_cast<float>(pixel + 1)}));
}

template <typename Weight>
std::vector<float> normalised_taps(float reach, const Weight& weight) {
  std::vector<float> taps;
  const auto radius = static_cast<int>(std::ceil(reach));
  for (int offset = -radius; offset <= radius; ++offset) taps.push_back(weight(static_cast<float>(offset)));
  const float sum = std::accumulate(taps.begin(), taps.end(), 0.F);
  for (float& tap : taps) tap /= sum;
  return taps;
}

void add_scaled(const float* source, float weight, int count, float* sums) {
  for (int x = 0; x < count; ++x) sums[x] += weight * source[x];
}

}  // namespace

void Plane::fill(Interval xs, Interval ys, float value) {
  const auto [left, right] = touched(xs, width_);
  const auto [top, bottom] = touched(ys, height_);
  for (int y = top; y <= bottom; ++y) {
    for (int x = left; x <= right; ++x) row(y)[x] += coverage(xs, x) * coverage(ys, y) * (value - row(y)[x]);
  }
}

void Plane::stroke(Point from, Point to, float thickness, float value) {
  const auto [left, right] =
      touched(Interval{std::min(from.x, to.x), std::max(from.x, to.x)}.widened(thickness), width_);
  const auto [top, bottom] =
      touched(Interval{std::min(from.y, to.y), std::max(from.y, to.y)}.widened(thickness), height_);
  const Point along = unit(to - from);
  const float extent = length(to - from);
  for (int y = top; y <= bottom; ++y) {
    for (int x = left; x <= right; ++x) {
      const Point place = Point{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F} - from;
      const float distance = length(place - along * std::clamp(dot(place, along), 0.F, extent));
      row(y)[x] += std::clamp((thickness + 1) / 2 - distance, 0.F, 1.F) * (value - row(y)[x]);
    }
  }
}

void Plane::filter_rows(std::span<const float> taps) {
  const int radius = count_of(taps) / 2;
  std::vector<float> padded;
  for (int y = 0; y < height_; ++y) {
    padded.assign(radius, row(y)[0]);
    padded.insert(padded.end(), row(y), row(y) + width_);
    padded.insert(padded.end(), radius, padded.back());
    std::fill_n(row(y), width_, 0.F);
    for (int tap = 0; tap < count_of(taps); ++tap) add_scaled(&padded[tap], taps[tap], width_, row(y));
  }
}

void Plane::filter_columns(std::span<const float> taps) {
  Plane result(width_, height_, 0);
  for (int y = 0; y < height_; ++y) {
    for (int tap = 0; tap < count_of(taps); ++tap) {
      add_scaled(row(std::clamp(y + tap - count_of(taps) / 2, 0, height_ - 1)), taps[tap], width_,
                 result.row(y));
    }
  }
  *this = std::move(result);
}

std::vector<float> gaussian_taps(float deviation) {
  return normalised_taps(3 * deviation,
                         [&](float x) { return std::exp(-square(x / std::max(deviation, 0.01F)) / 2); });
}

std::vector<float> box_taps(float length) {
  return normalised_taps(length / 2,
                         [&](float x) { return std::clamp(length / 2 + 0.5F - std::abs(x), 0.F, 1.F); });
}

}  // namespace beltscan
