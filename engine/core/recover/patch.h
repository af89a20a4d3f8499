#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/recover/patch_kernels.h"
#include "core/scan/sampler.h"

namespace beltscan {

// A place with stripes that the fast path did not read.
struct Site {
  Axes axes;
  Interval stripes;  // the span of the stripes that the locator saw
  Interval span;     // that span with room for quiet zones
  Interval bar_extent;
  float pitch = 1;  // the usual width of a bar or space
  float periodicity = 0;
};

// A site, sampled as thin scanlines. They are shifted and stretched until their bars stand above each other,
// however those fan out or bend in the frame.
class Patch {
 public:
  // Samples and aligns the site. Returns false if it is not in the frame.
  bool rectify(const Site& site, const Sampler& sampler);

  [[nodiscard]] const Axes& axes() const { return axes_; }
  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return shape_.size(); }
  [[nodiscard]] std::span<const float> row(int index) const {
    return std::span(aligned_).subspan(static_cast<std::size_t>(index) * columns(), columns());
  }

  // An empty profile with the rows' start, step and length.
  [[nodiscard]] const GreyProfile& shape() const { return shape_; }

  // The rows between which the bars stand at a column. They may be fractions.
  [[nodiscard]] Interval bar_rows_at(float column) const {
    const float limit = static_cast<float>(rows_) - 0.5F;
    const float top = std::min(std::max(between(top_[0], top_[1], column).y, -0.5F), limit - 1);
    return {top, std::min(std::max(between(bottom_[0], bottom_[1], column).y, top + 1), limit)};
  }

  // How well the rows within the bars agree, from 0 to 1.
  [[nodiscard]] float correlation() const { return correlation_; }

  // The outline, in the frame, of the bars between two columns.
  [[nodiscard]] Corners outline(Interval extent) const;

 private:
  struct Comparison {
    float correlation;
    float shift;
    float weight;
    float gain;
  };

  std::span<float> shifts_of(int row) {
    return std::span(shifts_).subspan(static_cast<std::size_t>(row) * knots_, knots_);
  }
  void dim_surroundings(Interval stripes);
  void warp(int row);
  void compare(int row, std::span<const float> reference);
  void correct_shifts(int row);
  void track_outwards(int direction);
  std::vector<float> typical_slopes(Interval core) const;
  void find_bar_rows(std::span<const float> reference, Interval stripes);
  [[nodiscard]] Point place_of(float column, float row) const;

  Axes axes_;
  GreyProfile shape_;
  int rows_ = 0;
  int middle_ = 0;
  int knots_ = 0;
  float row_spacing_ = 1;
  std::vector<float> sampled_;
  std::vector<float> aligned_;
  std::vector<float> shifts_;  // in columns, for each row and knot
  std::vector<float> correlations_;
  std::vector<SlopeSums> sums_;
  std::vector<Comparison> comparisons_;
  std::array<Point, 2> top_{};  // two points of each line, as (column, row)
  std::array<Point, 2> bottom_{};
  float correlation_ = 0;
};

}  // namespace beltscan
