// Views are taken outwards from the reference. Each is first matched by its bar profile against the mean of
// those before it, and Gauss-Newton then fits the homography that lays its edges on theirs.

#include "batch/fuse/alignment.h"

#include <Eigen/Cholesky>
#include <optional>

#include "batch/track/bar_profile.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kLines = 5;
constexpr int kHalfColumns = 4096;
constexpr float kComparedBeyondEnds = 20;  // pixels
constexpr float kLeastCorrelation = 0.62F;
constexpr float kRivalPeak = 0.85F;  // of the best correlation
constexpr int kRounds = 3;

// A correction: the shift, the stretch and the shear, and the perspective across and along the bars. Each is
// in pixels by which it moves the bars at an end of the view.
using Correction = Eigen::Matrix<double, 5, 1>;
using Normal = Eigen::Matrix<double, 5, 5>;

class Aligner {
 public:
  explicit Aligner(const Corners& outline)
      : step_(std::max(0.5F, length_of(outline) / 1200)),
        half_height_(0.28F * std::min(height_of(outline), 140.F)),
        sums_(std::size_t{kLines} * 2 * kHalfColumns),
        counts_(sums_.size()) {}

  void add(const AlignedView& view) {
    const Scanlines own = scan(view);
    known_ = {std::min(known_.first, own.first), std::max(known_.second, own.first + own.columns)};
    for (int line = 0; line < kLines; ++line) {
      for (int column = 0; column < own.columns; ++column) {
        const float slope = own.slopes[line].slopes[column];
        sums_[index_of(line, own.first + column)] += slope;
        counts_[index_of(line, own.first + column)] += slope != 0 ? 1.F : 0.F;
      }
    }
  }

  // `reach` is how many pixels the view may be off.
  [[nodiscard]] std::optional<AlignedView> fit(AlignedView view, float reach) const {
    const Scanlines first = scan(view);
    const float middle = position_of(first.first + first.columns / 2);
    const auto own_slope = [&](int line, int column) {
      return first.slopes[line].slopes[column - first.first];
    };
    const BarMatch match =
        match_bars(middle_profile(known_.first, known_.second, middle,
                                  [&](int line, int column) { return mean_at(line, column); }),
                   middle_profile(first.first, first.first + first.columns, middle, own_slope),
                   {-reach, reach}, {0.95F, 1.05F});
    if (match.correlation < kLeastCorrelation / 2 || match.runner_up > kRivalPeak * match.correlation)
      return std::nullopt;
    view.to_frame = view.to_frame.after(
        Homography::of({{middle + match.shift - match.scale * middle, 0}, {match.scale, 0}, {0, 1}}));
    float correlation = 0;
    for (int round = 0; round < kRounds; ++round) correlation = refine(view);
    return correlation >= kLeastCorrelation ? std::optional(view) : std::nullopt;
  }

 private:
  struct Scanlines {
    int first;  // column
    int columns;
    std::array<BarProfile, kLines> slopes{};
  };

  static std::size_t index_of(int line, int column) {
    return line * 2 * kHalfColumns + column + kHalfColumns;
  }
  [[nodiscard]] float position_of(int column) const { return step_ * static_cast<float>(column); }
  static float share_of(int line) { return 2 * static_cast<float>(line) / (kLines - 1) - 1; }
  [[nodiscard]] float mean_at(int line, int column) const {
    return sums_[index_of(line, column)] / std::max(counts_[index_of(line, column)], 1.F);
  }

  [[nodiscard]] Scanlines scan(const AlignedView& view) const {
    const Interval span = range_over(view.to_frame.inverse().image_of(view.view->outline),
                                     [](Point corner) { return corner.x; });
    const float margin = kComparedBeyondEnds + span.size() / 4;
    const auto column_at = [&](float position) {
      return nearest(std::fmin(std::fmax(position / step_, 1 - kHalfColumns), kHalfColumns - 1));
    };
    const int first = column_at(span.from - margin);
    Scanlines lines = {first, std::max(column_at(span.to + margin) - first, 0)};
    std::vector<float> greys(lines.columns + 3);
    const Crop& crop = *view.view->crop;
    for (int line = 0; line < kLines; ++line) {
      const Quad offsets = Quad{} + half_height_ * share_of(line);
      for (int column = 0; column < lines.columns; column += 4)
        store(crop.at(view.to_frame(QuadPoint{step_ * counting_from(first + column), offsets})),
              &greys[column]);
      lines.slopes[line] =
          BarProfile::of_greys(std::span(greys).first(lines.columns), position_of(first), step_);
    }
    return lines;
  }

  // The three middle lines, with position 0 at `origin`.
  template <typename Slope>
  [[nodiscard]] BarProfile middle_profile(int first, int past, float origin, const Slope& slope) const {
    BarProfile profile = {position_of(first) - origin, step_, {}};
    for (int column = first; column < past; ++column)
      profile.slopes.push_back(slope(1, column) + slope(2, column) + slope(3, column));
    return profile;
  }

  // One step of Gauss-Newton. Returns the correlation before it.
  float refine(AlignedView& view) const {
    const Scanlines own = scan(view);
    const float middle = position_of(own.first + own.columns / 2);
    const float half = std::max(position_of(own.columns) / 3, 1.F);
    // Damping keeps the stretch and the perspective as they were where the views overlap little.
    Normal normal = (Correction() << 1, 5, 5, 20, 20).finished().asDiagonal();
    Correction pull = Correction::Zero();
    double product = 0, own_power = 1, mean_power = 1;
    for (int line = 0; line < kLines; ++line) {
      const std::vector<float>& slopes = own.slopes[line].slopes;
      for (int column = 1; column + 1 < own.columns; ++column) {
        const int at = own.first + column;
        if (slopes[column] == 0 || counts_[index_of(line, at)] == 0) continue;
        const float mean = mean_at(line, at);
        const double gradient =
            (slopes[column + 1] - slopes[column - 1] + mean_at(line, at + 1) - mean_at(line, at - 1)) /
            (4 * step_);
        const double x = (position_of(at) - middle) / half;
        const double y = share_of(line);
        const Correction effect = (Correction() << 1, x, y, x * x, x * y).finished() * gradient;
        normal += effect * effect.transpose();
        pull += effect * (mean - slopes[column]);
        product += mean * slopes[column];
        own_power += square(slopes[column]);
        mean_power += square(mean);
      }
    }
    const Eigen::Matrix<float, 5, 1> by = normal.ldlt().solve(pull).cast<float>();
    const Homography centred = {{1 + by[1] / half, by[2] / half_height_, by[0], 0, 1, 0,
                                 -by[3] / square(half), -by[4] / (half * half_height_), 1}};
    const Homography from_middle = Homography::of({{middle, 0}, {1, 0}, {0, 1}});
    view.to_frame = view.to_frame.after(from_middle).after(centred).after(from_middle.inverse());
    return static_cast<float>(product / std::sqrt(own_power * mean_power));
  }

  float step_;  // pixels between columns
  float half_height_;
  std::vector<float> sums_;
  std::vector<float> counts_;
  std::pair<int, int> known_;  // the columns that some view has shown
};

// The map from the frame of one view to that of another, as far as tracking and the outlines tell it.
Homography guess_between(const View& from, const View& to) {
  Axes axes = axes_of(to.outline);
  const float growth = to.scale / from.scale;
  axes.origin = axes.at((from.position - to.position) * to.scale, 0);
  axes.along = axes.along * growth;
  // Foreshortening changes a symbol's length by more than its height, or by less.
  axes.down = axes.down *
              std::sqrt(growth * std::clamp(height_of(to.outline) / std::max(height_of(from.outline), 1.F),
                                            0.9F * growth, 1.1F * growth));
  return Homography::of(axes).after(Homography::of(axes_of(from.outline)).inverse());
}

}  // namespace

std::vector<AlignedView> align_views(std::span<const View> views, std::size_t reference) {
  constexpr float kReach = 16;  // pixels, for each view since the last that fitted
  const AlignedView start = {&views[reference], Homography::of(axes_of(views[reference].outline))};
  Aligner aligner(start.view->outline);
  aligner.add(start);
  std::vector<AlignedView> aligned = {start};
  for (const int direction : {-1, 1}) {
    AlignedView last = start;
    for (auto index = static_cast<int>(reference) + direction; index >= 0 && index < count_of(views);
         index += direction) {
      const View& view = views[index];
      const auto fitted = aligner.fit(
          {&view, guess_between(*last.view, view).after(last.to_frame)},
          kReach * static_cast<float>(std::min<std::ptrdiff_t>(std::abs(&view - last.view), 4) + 1));
      if (!fitted) continue;
      aligner.add(*fitted);
      aligned.push_back(last = *fitted);
    }
    if (direction < 0) std::ranges::reverse(aligned);
  }
  return aligned;
}

}  // namespace beltscan
