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

// The centres of the pixels that hold these coordinates, as far as a picture can have them.
Quad centres_of(Quad coordinates) {
  constexpr float kFarthest = 1 << 22;
  const Quad wholes = floats_of(wholes_of(clamped(coordinates, -1, kFarthest)));
  return wholes + (wholes > coordinates ? Quad{} - 0.5F : 0.5F);
}

// A weight that is 1 at 0, and a quarter at 1.
Quad falling_off(Quad distances) {
  const Quad spreads = 1 + distances * distances;
  return 1 / (spreads * spreads);
}

// One row of a mosaic, as each view shows it.
class Lines {
 public:
  Lines(std::vector<const AlignedView*> views, int columns)
      : views_(std::move(views)),
        columns_(columns),
        pitch_((columns + 3) / 4 * 4),
        greys_(views_.size() * pitch_),
        weights_(greys_.size()),
        sharpness_(views_.size()),
        blended_(pitch_) {}

  // The greys from `start` on, each a `step` from the last. Those that no view shows are Crop::kUnseen.
  std::span<const float> blend(Point start, Point step, Mosaic::Blend how) {
    for (std::size_t view = 0; view < views_.size(); ++view)
      sample(view, start, step, how == Mosaic::Blend::kFine);
    how == Mosaic::Blend::kMedian ? take_medians() : take_means();
    if (how == Mosaic::Blend::kDarkest) {
      weigh_by_darkness();
      take_means();
    }
    return std::span(blended_).first(columns_);
  }

 private:
  static constexpr float kNearPixel = 0.25F;

  void sample(std::size_t view, Point start, Point step, bool takes_whole_pixels) {
    const Crop& crop = *views_[view]->view->crop;
    const Homography to_frame = views_[view]->to_frame;
    const Point across = to_frame(Point{0.5F, 0}) - to_frame(Point{-0.5F, 0});
    const Point direction = unit(across);
    // A view from further away is more blurred.
    sharpness_[view] = square(square(std::min(length(across), 1.F)));
    for (int column = 0; column < columns_; column += 4) {
      const Quad columns = counting_from(column);
      QuadPoint places = to_frame(QuadPoint{columns * step.x, columns * step.y} + start);
      Quad weights = Quad{} + 1;
      if (takes_whole_pixels) {
        const QuadPoint centres = {centres_of(places.x), centres_of(places.y)};
        weights =
            falling_off(dot(QuadPoint{centres.x - places.x, centres.y - places.y}, direction) / kNearPixel);
        places = centres;
      }
      store(columns < static_cast<float>(columns_) ? crop.at(places) : Crop::kUnseen,
            &greys_[view * pitch_ + column]);
      store(weights, &weights_[view * pitch_ + column]);
    }
  }

  void take_means() {
    for (int column = 0; column < columns_; column += 4) {
      Quad sums{};
      Quad weights{};
      for (std::size_t view = 0, at = column; at < greys_.size(); ++view, at += pitch_) {
        const Quad greys = quad_at(&greys_[at]);
        const Quad own = greys >= 0 ? sharpness_[view] * quad_at(&weights_[at]) : 0;
        sums += own * greys;
        weights += own;
      }
      store(weights > 0 ? sums / weights : Crop::kUnseen, &blended_[column]);
    }
  }

  void take_medians() {
    std::vector<float> seen;
    for (int column = 0; column < columns_; ++column) {
      seen.clear();
      for (std::size_t at = column; at < greys_.size(); at += pitch_) {
        if (greys_[at] >= 0) seen.push_back(greys_[at]);
      }
      blended_[column] = seen.empty() ? Crop::kUnseen : median(seen);
    }
  }

  // Views are compared with their mean, so that one that ends among dark bars does not seem darker for it.
  void weigh_by_darkness() {
    constexpr int kWindow = 2 * kGlareRadius + 1;
    std::vector<float> least(pitch_, std::numeric_limits<float>::max());
    // Running sums. That of index i ends kGlareRadius columns before column i.
    std::vector<float> excesses(pitch_ + kWindow);
    std::vector<float> counts(excesses.size());
    for (std::size_t first = 0; first < greys_.size(); first += pitch_) {
      float excess = 0;
      float count = 0;
      for (int column = 0; column < pitch_ + kGlareRadius; ++column) {
        if (column < columns_ && greys_[first + column] >= 0) {
          excess += greys_[first + column] - blended_[column];
          count += 1;
        }
        excesses[column + kGlareRadius + 1] = excess;
        counts[column + kGlareRadius + 1] = count;
      }
      for (int column = 0; column < columns_; column += 4) {
        const auto near = [&](const std::vector<float>& sums) {
          return quad_at(&sums[column + kWindow]) - quad_at(&sums[column]);
        };
        const Quad before = quad_at(&least[column]);
        const Quad own = quad_at(&greys_[first + column]) >= 0 ? near(excesses) / near(counts) : before;
        store(own, &weights_[first + column]);
        store(least_of(own, before), &least[column]);
      }
    }
    for (std::size_t first = 0; first < greys_.size(); first += pitch_) {
      for (int column = 0; column < columns_; column += 4) {
        float* weights = &weights_[first + column];
        store(falling_off((quad_at(weights) - quad_at(&least[column])) / kBrighter), weights);
      }
    }
  }

  std::vector<const AlignedView*> views_;
  int columns_;
  int pitch_;  // from one view's greys and weights to the next one's
  std::vector<float> greys_;
  std::vector<float> weights_;
  std::vector<float> sharpness_;  // a weight for each view
  std::vector<float> blended_;
};

// The longest stretch of columns that some view shows, along the middle.
std::pair<int, int> seen_columns(std::span<const float> middle) {
  std::pair<int, int> longest;
  for (int column = 0, first = 0; column < count_of(middle); ++column) {
    if (middle[column] < 0) first = column + 1;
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
  const auto [left, right] =
      seen_columns(middle.blend(axes.at(0.5F, static_cast<float>(rows) / 2), axes.along, Blend::kMedian));
  axes.origin = axes.at(static_cast<float>(left), 0);
  picture.resize(std::max(right - left, 1), std::max(rows, 1));
  Lines lines(std::move(chosen), picture.width());
  const int repeats = std::max(rows / kRowsToDraw, 1);
  for (int row = 0; row < picture.height(); ++row) {
    if (row % repeats != 0) {
      std::copy_n(picture.row(row - 1), picture.width(), picture.row(row));
      continue;
    }
    const Point start = axes.at(0.5F, static_cast<float>(row) + static_cast<float>(repeats) / 2);
    // What no view shows is black, and so passes for no quiet zone.
    std::ranges::transform(lines.blend(start, axes.along, blend), picture.row(row), [](float grey) {
      return static_cast<std::uint8_t>(nearest(std::max(grey, 0.F)));
    });
  }
  return axes;
}

}  // namespace beltscan
