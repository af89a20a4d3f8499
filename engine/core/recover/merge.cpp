#include "core/recover/merge.h"

#include <limits>

#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr float kEdgeOfBand =
    0.07F;  // of its height, at the top and the bottom, is blurred into what lies beyond
// Shares of the contrast at which a strip's weight is down to a quarter.
constexpr float kOutlier = 0.2F;
constexpr float kBrighter = 0.07F;
constexpr int kBrightnessRadius = 14;  // columns: a few modules

class Merger {
 public:
  explicit Merger(const Patch& patch)
      : patch_(&patch),
        columns_(patch.columns()),
        in_band_(static_cast<std::size_t>(patch.rows()) * columns_) {
    for (int column = 0; column < columns_; ++column) {
      const Interval band = patch.band_at(static_cast<float>(column));
      const Interval inner = band.widened(-kEdgeOfBand * band.size());
      for (int row = std::max(0, static_cast<int>(inner.from));
           row < patch.rows() && static_cast<float>(row) < inner.to + 0.5F; ++row) {
        const auto place = static_cast<float>(row);
        in_band_[row * columns_ + column] = std::max(0.F, inner.overlap({place - 0.5F, place + 0.5F}));
        first_row_ = std::min(first_row_, row);
        last_row_ = std::max(last_row_, row);
      }
    }
  }

  // `distance(row, column)` is how far a sample is from deserving weight, 1 giving it a quarter.
  template <typename Distance>
  [[nodiscard]] Merged weighted(const Distance& distance) const {
    std::array<std::vector<float>, 2> sums = {std::vector<float>(columns_), std::vector<float>(columns_)};
    std::array<std::vector<float>, 2> weights = sums;
    for (int row = first_row_; row <= last_row_; ++row) {
      // Neighbouring rows share pixels, so the halves take turns in pairs.
      float* sum = sums[row / 2 % 2].data();
      float* weight = weights[row / 2 % 2].data();
      const float* values = patch_->row(row).data();
      const float* in_band = &in_band_[static_cast<std::size_t>(row) * columns_];
      for (int column = 0; column < columns_; ++column) {
        const float share = in_band[column] / square(1 + square(distance(row, column)));
        sum[column] += share * values[column];
        weight[column] += share;
      }
    }
    Merged merged{patch_->shape(), {patch_->shape(), patch_->shape()}};
    for (int column = 0; column < columns_; ++column) {
      const float whole = (sums[0][column] + sums[1][column]) / (weights[0][column] + weights[1][column]);
      merged.whole.data()[column] = whole;
      for (std::size_t half = 0; half < 2; ++half) {
        merged.halves[half].data()[column] =
            weights[half][column] > 0 ? sums[half][column] / weights[half][column] : whole;
      }
    }
    for (GreyProfile* profile : {&merged.whole, &merged.halves[0], &merged.halves[1]}) profile->pad();
    return merged;
  }

  [[nodiscard]] Merged consensus(const GreyProfile& guess, float contrast) const {
    const float scale = 1 / (kOutlier * contrast);
    const float* values = patch_->row(0).data();
    const float* expected = guess.data();
    return weighted([=, columns = columns_](int row, int column) {
      return (values[row * columns + column] - expected[column]) * scale;
    });
  }

  [[nodiscard]] Merged darkest(float contrast) const {
    std::vector<std::vector<float>> brightness(patch_->rows());
    std::vector<float> least(columns_, 255);
    for (int row = first_row_; row <= last_row_; ++row) {
      brightness[row] = smoothed(patch_->row(row), kBrightnessRadius);
      for (int column = 0; column < columns_; ++column) {
        if (in_band_[row * columns_ + column] > 0.5F)
          least[column] = std::min(least[column], brightness[row][column]);
      }
    }
    const float scale = 1 / (kBrighter * contrast);
    return weighted(
        [&](int row, int column) { return std::max(0.F, brightness[row][column] - least[column]) * scale; });
  }

 private:
  const Patch* patch_;
  int columns_;
  std::vector<float> in_band_;
  int first_row_ = std::numeric_limits<int>::max();
  int last_row_ = 0;
};

}  // namespace

Merged merge_strips(const Patch& patch, Merging merging) {
  const Merger merger(patch);
  const Merged mean = merger.weighted([](int, int) { return 0.F; });
  std::vector<float> values(mean.whole.samples().begin(), mean.whole.samples().end());
  const float contrast = std::max(quantile(values, 0.9F) - quantile(values, 0.1F), 8.F);
  if (merging == Merging::kDarkest) return merger.darkest(contrast);
  return merger.consensus(merger.consensus(mean.whole, contrast).whole, contrast);
}

}  // namespace beltscan
