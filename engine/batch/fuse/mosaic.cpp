#include "batch/fuse/mosaic.h"

#include <optional>

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr float kMostColumns = 3000;
constexpr int kRowsToDraw = 40;  // at least; the bars stand upright, so rows between them would say the same
constexpr int kGlareRadius = 6;  // pixels along the symbol, over which brightness is compared
constexpr float kBrighter = 8;   // grey levels, at which a view's weight is down to a quarter

Corners outline_of(std::span<const AlignedView> views) {
  const Axes axes = {{}, {1, 0}, {0, 1}};
  Interval span;
  std::vector<float> tops;
  std::vector<float> bottoms;
  for (const auto& [view, to_frame] : views) {
    const Extent extent = extent_in(axes, to_frame.inverse().image_of(view->outline));
    span = span.joined(extent.span);
    tops.push_back(extent.bar_extent.from);
    bottoms.push_back(extent.bar_extent.to);
  }
  return axes.box(span, {median(tops), median(bottoms)});
}

// One row of a mosaic, as each view shows it.
class Lines {
 public:
  Lines(std::vector<const AlignedView*> views, int columns)
      : views_(std::move(views)),
        columns_(columns),
        greys_(views_.size() * columns),
        weights_(greys_.size()),
        sharpness_(views_.size()) {}

  void sample(Point start, Point step, Mosaic::Blend blend) {
    for (std::size_t view = 0; view < views_.size(); ++view) {
      const Crop& crop = *views_[view]->view->crop;
      const Homography& to_frame = views_[view]->to_frame;
      const Point across = to_frame({0.5F, 0}) - to_frame({-0.5F, 0});
      // A view from further away is more blurred.
      sharpness_[view] = square(square(std::min(length(across), 1.F)));
      for (int column = 0; column < columns_; ++column) {
        Point place = to_frame(start + step * static_cast<float>(column));
        float weight = 1;
        if (blend == Mosaic::Blend::kFine) {
          const Point centre = {std::floor(place.x) + 0.5F, std::floor(place.y) + 0.5F};
          weight = 1 / square(1 + square(dot(centre - place, unit(across)) / kNearPixel));
          place = centre;
        }
        greys_[view * columns_ + column] = crop.at(place);
        weights_[view * columns_ + column] = weight;
      }
    }
    if (blend == Mosaic::Blend::kDarkest) weigh_by_darkness();
  }

  [[nodiscard]] float mean_at(int column) const {
    float sum = 0;
    float weight = 0;
    for (std::size_t view = 0, at = column; at < greys_.size(); ++view, at += columns_) {
      if (greys_[at] < 0) continue;
      sum += sharpness_[view] * weights_[at] * greys_[at];
      weight += sharpness_[view] * weights_[at];
    }
    return weight > 0 ? sum / weight : Crop::kUnseen;
  }

  float median_at(int column) {
    seen_.clear();
    for (std::size_t at = column; at < greys_.size(); at += columns_) {
      if (greys_[at] >= 0) seen_.push_back(greys_[at]);
    }
    return seen_.empty() ? Crop::kUnseen : median(seen_);
  }

 private:
  static constexpr float kNearPixel = 0.25F;

  // Views are compared with their mean, so that one that ends among dark bars does not seem darker for it.
  void weigh_by_darkness() {
    std::vector<float> means(columns_);
    for (int column = 0; column < columns_; ++column) means[column] = mean_at(column);
    std::vector<float> least(columns_, std::numeric_limits<float>::max());
    std::vector<Point> sums(columns_ + 1);  // of the excess, and of the count
    for (std::size_t first = 0; first < greys_.size(); first += columns_) {
      const float* greys = &greys_[first];
      for (int column = 0; column < columns_; ++column)
        sums[column + 1] =
            sums[column] + (greys[column] >= 0 ? Point{greys[column] - means[column], 1} : Point{});
      for (int column = 0; column < columns_; ++column) {
        if (greys[column] < 0) continue;
        const Point near =
            sums[std::min(column + kGlareRadius + 1, columns_)] - sums[std::max(column - kGlareRadius, 0)];
        weights_[first + column] = near.x / near.y;
        least[column] = std::min(least[column], near.x / near.y);
      }
    }
    for (std::size_t at = 0; at < greys_.size(); ++at) {
      if (greys_[at] >= 0)
        weights_[at] = 1 / square(1 + square((weights_[at] - least[at % columns_]) / kBrighter));
    }
  }

  std::vector<const AlignedView*> views_;
  int columns_;
  std::vector<float> greys_;
  std::vector<float> weights_;
  std::vector<float> sharpness_;  // a weight for each view
  std::vector<float> seen_;
};

// The longest stretch of columns that some view shows, along the middle.
std::pair<int, int> seen_columns(const Lines& middle, int columns) {
  std::pair<int, int> longest;
  for (int column = 0, first = 0; column < columns; ++column) {
    if (middle.mean_at(column) < 0) first = column + 1;
    if (column + 1 - first > longest.second - longest.first) longest = {first, column + 1};
  }
  return longest;
}

}  // namespace

Mosaic::Mosaic(std::span<const View> views)
    : reference_(
          &*std::ranges::max_element(views, {}, [](const View& view) { return length_of(view.outline); })) {
  if (length_of(reference_->outline) > kMostColumns) return;
  views_ = align_views(views, reference_ - views.data());
  outline_ = outline_of(views_);
  if (!(length_of(outline_) <= 2 * kMostColumns)) views_.clear();
}

Axes Mosaic::draw(Blend blend, GreyBuffer& picture, std::size_t first, std::size_t stride) const {
  std::vector<const AlignedView*> chosen;
  for (std::size_t index = first; index < views_.size(); index += stride) chosen.push_back(&views_[index]);
  const int scale = blend == Blend::kFine ? 2 : 1;
  const Corners area = Crop::surroundings_of(outline_);
  const int columns = scale * nearest(length_of(area));
  const int rows = scale * nearest(height_of(area));
  Axes axes = {area[0], {1.F / static_cast<float>(scale), 0}, {0, 1.F / static_cast<float>(scale)}};
  Lines middle(chosen, columns);
  middle.sample(axes.at(0.5F, static_cast<float>(rows) / 2), axes.along, Blend::kMedian);
  const auto [left, right] = seen_columns(middle, columns);
  axes.origin = axes.at(static_cast<float>(left), 0);
  picture.resize(std::max(right - left, 1), std::max(rows, 1));
  Lines lines(std::move(chosen), picture.width());
  const int repeats = std::max(rows / kRowsToDraw, 1);
  for (int row = 0; row < picture.height(); ++row) {
    if (row % repeats != 0) {
      std::copy_n(picture.row(row - 1), picture.width(), picture.row(row));
      continue;
    }
    lines.sample(axes.at(0.5F, static_cast<float>(row) + static_cast<float>(repeats) / 2), axes.along, blend);
    // What no view shows is black, and so passes for no quiet zone.
    for (int column = 0; column < picture.width(); ++column)
      picture.row(row)[column] = static_cast<std::uint8_t>(
          nearest(std::max(blend == Blend::kMedian ? lines.median_at(column) : lines.mean_at(column), 0.F)));
  }
  return axes;
}

}  // namespace beltscan
