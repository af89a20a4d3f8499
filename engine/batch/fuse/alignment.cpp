#include "batch/fuse/alignment.h"

#include <optional>

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kLines = 7;
constexpr float kStep = 0.5F;  // pixels between samples
constexpr int kReach = 16;     // samples by which a view may be off, beyond what its neighbour was
constexpr float kComparedBeyondEnds = 20;  // pixels
constexpr float kLeastLikeness = 0.5F;
constexpr float kRivalPeak = 0.85F;         // of the best likeness
constexpr int kLeastOverlap = 60 * kLines;  // samples

// The slopes along a few lines across the bars. Light that is added or lost leaves their shape alone.
struct Slopes {
  std::vector<float> values;
  std::vector<float> counts;  // of the views that a value is from
};

class Aligner {
 public:
  explicit Aligner(const Corners& outline)
      : axes_(axes_of(outline)),
        height_(std::min(height_of(outline), 120.F)),
        columns_(nearest((length_of(outline) + 2 * kComparedBeyondEnds) / kStep) + 2 * kReach),
        sum_{std::vector<float>(std::size_t{kLines} * columns_),
             std::vector<float>(std::size_t{kLines} * columns_)} {}

  void add(const View& view) {
    const Slopes own = slopes_of(view);
    for (std::size_t i = 0; i < own.values.size(); ++i) {
      sum_.values[i] += own.values[i];
      sum_.counts[i] += own.counts[i];
    }
  }

  // What to add to its travel.
  [[nodiscard]] std::optional<Point> error_of(const View& view) const {
    const Slopes own = slopes_of(view);
    std::vector<float> mean(sum_.values.size());
    for (std::size_t i = 0; i < mean.size(); ++i) mean[i] = sum_.values[i] / std::max(sum_.counts[i], 1.F);
    std::array<float, 2 * kReach + 1> likeness{};
    for (int shift = -kReach; shift <= kReach; ++shift)
      likeness[shift + kReach] = likeness_of(own, mean, shift);
    const auto best = static_cast<int>(std::ranges::max_element(likeness) - likeness.begin());
    if (best == 0 || best == 2 * kReach || likeness[best] < kLeastLikeness) return std::nullopt;
    for (int other = 1; other < 2 * kReach; ++other) {
      const bool is_peak = likeness[other] > likeness[other - 1] && likeness[other] >= likeness[other + 1];
      if (is_peak && other != best && likeness[other] > kRivalPeak * likeness[best]) return std::nullopt;
    }
    const float curvature = std::max(2 * likeness[best] - likeness[best - 1] - likeness[best + 1], 1e-6F);
    return axes_.along * (kStep * (static_cast<float>(best - kReach) +
                                   (likeness[best + 1] - likeness[best - 1]) / (2 * curvature)));
  }

 private:
  [[nodiscard]] Slopes slopes_of(const View& view) const {
    Slopes slopes{std::vector<float>(sum_.values.size()), std::vector<float>(sum_.values.size())};
    const Crop& crop = *view.crop;
    for (int line = 0; line < kLines; ++line) {
      const float offset = 0.7F * height_ * (static_cast<float>(line) / (kLines - 1) - 0.5F);
      for (int column = kReach; column < columns_ - kReach; ++column) {
        const Point place =
            axes_.at(kStep * (static_cast<float>(column) - static_cast<float>(columns_) / 2), offset) +
            view.travel;
        const Point before = place - axes_.along * 0.75F;
        const Point after = place + axes_.along * 0.75F;
        if (!crop.holds(before) || !crop.holds(after)) continue;
        slopes.values[line * columns_ + column] = crop.at(after) - crop.at(before);
        slopes.counts[line * columns_ + column] = 1;
      }
    }
    return slopes;
  }

  [[nodiscard]] float likeness_of(const Slopes& own, const std::vector<float>& mean, int shift) const {
    float product = 0, own_power = 1, power = 1, overlap = 0;
    for (int i = kReach; i < count_of(mean) - kReach; ++i) {
      const float both = std::min(sum_.counts[i], own.counts[i + shift]);
      product += mean[i] * own.values[i + shift];
      own_power += both * square(own.values[i + shift]);
      power += both * square(mean[i]);
      overlap += both;
    }
    return overlap >= kLeastOverlap ? product / std::sqrt(own_power * power) : 0;
  }

  Axes axes_;
  float height_;
  int columns_;
  Slopes sum_;
};

}  // namespace

std::vector<View> align_views(std::span<const View> views, const Corners& outline) {
  const auto longest =
      std::ranges::max_element(views, {}, [](const View& view) { return length_of(view.crop->outline); }) -
      views.begin();
  Aligner aligner(outline);
  aligner.add(views[longest]);
  std::vector<View> aligned = {views[longest]};
  for (const int direction : {-1, 1}) {
    Point drift;  // the belt's steps are measured roughly, and their errors add up
    for (auto index = longest + direction; index >= 0 && index < std::ssize(views); index += direction) {
      const auto error = aligner.error_of({views[index].crop, views[index].travel + drift});
      if (!error) continue;
      drift = drift + *error;
      aligned.push_back({views[index].crop, views[index].travel + drift});
      aligner.add(aligned.back());
    }
    if (direction < 0) std::ranges::reverse(aligned);
  }
  return aligned;
}

}  // namespace beltscan
