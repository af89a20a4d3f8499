#include "core/recover/merge.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

// This share of the bars' height, at the top and at the bottom, is blurred into what lies beyond.
constexpr float kEdgeOfBars = 0.07F;
// Shares of the contrast at which a scanline's weight is down to a quarter.
constexpr float kOutlier = 0.2F;
constexpr float kBrighter = 0.07F;
constexpr float kWhite = 255;

}  // namespace

void Merger::start(const Patch& patch) {
  patch_ = &patch;
  const int columns = patch.columns();
  for (std::vector<float>* values : {&tops_, &bottoms_, &mean_}) values->resize(columns);
  for (int column = 0; column < columns; ++column) {
    const Interval bar_rows = patch.bar_rows_at(static_cast<float>(column));
    tops_[column] = bar_rows.at(kEdgeOfBars);
    bottoms_[column] = bar_rows.at(1 - kEdgeOfBars);
  }
  first_row_ = std::max(0, static_cast<int>(range_of(tops_.data(), columns).from));
  last_row_ = std::min(patch.rows() - 1, nearest(range_of(bottoms_.data(), columns).to));
  add_up(patch.row(0).data(), mean_.data(), 0, 0);
  take_mean(mean_.data());
  scratch_ = mean_;
  contrast_ = std::max(quantile(scratch_, 0.9F) - quantile(scratch_, 0.1F), 8.F);
}

// `measured` is laid out as the patch is.
void Merger::add_up(const float* measured, const float* expected, float floor, float scale) {
  for (std::vector<float>* values : {&sums_[0], &sums_[1], &weights_[0], &weights_[1]})
    values->assign(mean_.size(), 0);
  for (int row = first_row_; row <= last_row_; ++row) {
    // Neighbouring rows share pixels, so the halves take turns in pairs.
    const std::size_t half = row / 2 % 2;
    add_weighted(patch_->row(row),
                 {static_cast<float>(row), tops_.data(), bottoms_.data(), measured + row * mean_.size(),
                  expected, floor, scale},
                 sums_[half].data(), weights_[half].data());
  }
}

void Merger::take_mean(float* mean) const {
  for (std::size_t column = 0; column < mean_.size(); ++column)
    mean[column] = (sums_[0][column] + sums_[1][column]) / (weights_[0][column] + weights_[1][column]);
}

Merged Merger::profiles() const {
  // A half that has no scanline in a column takes the whole's grey.
  constexpr float kLittle = 1e-12F;
  Merged merged{patch_->shape(), {patch_->shape(), patch_->shape()}};
  const float* whole = merged.whole.data();
  take_mean(merged.whole.data());
  merged.whole.pad();
  for (std::size_t half = 0; half < 2; ++half) {
    float* values = merged.halves[half].data();
    for (std::size_t column = 0; column < mean_.size(); ++column)
      values[column] = (sums_[half][column] + kLittle * whole[column]) / (weights_[half][column] + kLittle);
    merged.halves[half].pad();
  }
  return merged;
}

Merged Merger::consensus() {
  const float scale = 1 / (kOutlier * contrast_);
  add_up(patch_->row(0).data(), mean_.data(), -kWhite, scale);
  scratch_.resize(mean_.size());
  take_mean(scratch_.data());
  add_up(patch_->row(0).data(), scratch_.data(), -kWhite, scale);
  return profiles();
}

Merged Merger::darkest() {
  const std::size_t columns = mean_.size();
  brightness_.resize(std::max(brightness_.size(), columns * patch_->rows()));
  scratch_.resize(2 * (columns + std::size_t{2} * kBrightnessRadius));
  std::vector<float> least(columns, kWhite);
  for (int row = first_row_; row <= last_row_; ++row) {
    float* brightness = &brightness_[row * columns];
    take_brightness(patch_->row(row), scratch_.data(), brightness);
    const auto middle = static_cast<float>(row);
    for (std::size_t column = 0; column < columns; ++column) {
      const float outside = std::max(tops_[column] - middle, middle - bottoms_[column]) < 0 ? 0 : kWhite;
      least[column] = std::min(least[column], brightness[column] + outside);
    }
  }
  add_up(brightness_.data(), least.data(), 0, 1 / (kBrighter * contrast_));
  return profiles();
}

}  // namespace beltscan
