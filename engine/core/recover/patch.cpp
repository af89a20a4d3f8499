#include "core/recover/patch.h"

#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr float kColumnsPerPitch = 7;
constexpr float kFinestStep = 0.33F;  // pixels; a turned symbol's rows fall between each other's pixels
constexpr int kFewestColumns = 280;   // across the stripes, as blur makes the pitch seem wider than it is
constexpr int kMaxColumns = 6000;
constexpr int kMaxRowsEachWay = 36;
constexpr float kRowSpacing = 0.45F;  // pitches
constexpr float kMaxCorrection = 1.5F;
// A row lies within the bars where its correlation with the others is at least this share of the best rows'.
constexpr float kBarRowCorrelation = 0.6F;
// Blur carries the pattern past the ends of the bars, ever fainter. Below this share of it, a row counts
// less.
constexpr float kFadedGain = 0.5F;

std::vector<float> slopes_of(std::span<const float> row) {
  std::vector<float> slopes(row.size());
  blend_slopes(row, 1, slopes.data());
  return slopes;
}

// A line through most of the points, whatever the rest do: the median of the slopes between pairs.
std::array<Point, 2> robust_line(const std::vector<Point>& points) {
  std::vector<float> values;
  for (std::size_t a = 0; a < points.size(); ++a) {
    for (std::size_t b = a + 2; b < points.size(); ++b)
      values.push_back((points[b].y - points[a].y) / (points[b].x - points[a].x));
  }
  const float slope = values.empty() ? 0 : median(values);
  values.clear();
  for (const Point point : points) values.push_back(point.y - slope * point.x);
  const float offset = median(values);
  return {Point{0, offset}, Point{1, offset + slope}};
}

}  // namespace

bool Patch::rectify(const Site& site, const Sampler& sampler) {
  axes_ = site.axes;
  const Interval span = sampler.clip(axes_, site.span, 0);
  const float step = std::max({std::min(site.pitch / kColumnsPerPitch, site.stripes.size() / kFewestColumns),
                               kFinestStep, span.size() / kMaxColumns});
  if (span.size() < 2 * kKnotSpacing * step) return false;
  shape_.assign(static_cast<int>(span.size() / step), 0.F);
  shape_.start = span.from;
  shape_.step = step;
  shape_.starts_at_frame_edge = span.from > site.span.from;
  shape_.ends_at_frame_edge = span.to < site.span.to;

  const float reach = 1.15F * std::max(-site.bar_extent.from, site.bar_extent.to) + 2 * site.pitch;
  row_spacing_ = std::max({kRowSpacing * site.pitch, 0.8F, reach / kMaxRowsEachWay});
  middle_ = static_cast<int>(reach / row_spacing_);
  rows_ = 2 * middle_ + 1;
  knots_ = columns() / kKnotSpacing + 2;
  const std::size_t area = static_cast<std::size_t>(rows_) * columns();
  for (std::vector<float>* values : {&sampled_, &aligned_})
    values->resize(std::max(values->size(), area + kVectorSlack));
  shifts_.assign(static_cast<std::size_t>(rows_) * knots_, 0);
  const Sampler inside = sampler.within(axes_.box(span, {-reach, reach}));
  for (int row = 0; row < rows_; ++row) {
    inside.sample_line(axes_.at(span.from, static_cast<float>(row - middle_) * row_spacing_),
                       axes_.along * step, columns(), &sampled_[static_cast<std::size_t>(row) * columns()]);
  }

  dim_surroundings({shape_.sample_at(site.stripes.from), shape_.sample_at(site.stripes.to)});
  warp(middle_);
  track_outwards(-1);
  track_outwards(1);
  const auto row_of = [&](float offset) {
    return static_cast<float>(middle_) + 0.6F * offset / row_spacing_;
  };
  find_bar_rows(typical_slopes({row_of(site.bar_extent.from), row_of(site.bar_extent.to)}),
                {shape_.sample_at(site.stripes.from), shape_.sample_at(site.stripes.to)});
  return true;
}

// What is much brighter than the stripes' paper, as around a label in shade, would pass for their quiet zone.
void Patch::dim_surroundings(Interval stripes) {
  const int first = std::clamp(nearest(stripes.at(0.1F)), 0, columns() - 1);
  const int last = std::clamp(nearest(stripes.at(0.9F)), first + 1, columns());
  const float* middle = &sampled_[static_cast<std::size_t>(middle_) * columns()];
  const auto [ink, paper] = std::minmax_element(middle + first, middle + last);
  const float ceiling = *paper + (*paper - *ink);
  const float level = *paper;
  for (std::ptrdiff_t row = 0; row < rows_; ++row) {
    const std::span<float> values = std::span(sampled_).subspan(row * columns(), columns());
    for (const std::span<float> end : {values.first(first), values.subspan(last)}) {
      if (!end.empty() && range_of(end.data(), count_of(end)).to > ceiling)
        std::transform(end.begin(), end.end(), end.begin(),
                       [&](float grey) { return std::min(grey, level); });
    }
  }
}

void Patch::warp(int row) {
  const std::size_t first = static_cast<std::size_t>(row) * columns();
  warp_row(std::span(sampled_).subspan(first, columns()), shifts_of(row).data(), &aligned_[first]);
}

// Compares a row with `reference` on both sides of each knot.
void Patch::compare(int row, std::span<const float> reference) {
  sums_.assign(knots_, {});
  sum_slopes(this->row(row), reference.data(), sums_.data());
  comparisons_.clear();
  SlopeSums left;
  for (const SlopeSums& right : sums_) {
    const float product = std::max(left.product + right.product, 0.F);
    const float other = left.other + right.other + 1;
    const float correlation = product / std::sqrt((left.own + right.own + 1) * other);
    const float steepness = (left.steepness + right.steepness) * product / other + 1;
    comparisons_.push_back(
        {correlation, std::clamp((left.drift + right.drift) / steepness, -kMaxCorrection, kMaxCorrection),
         steepness * square(square(correlation)), product / other});
    left = right;
  }
}

// Knots with few bars of their own follow their neighbours.
void Patch::correct_shifts(int row) {
  float mean_weight = 0;
  for (const Comparison& comparison : comparisons_) mean_weight += comparison.weight;
  mean_weight /= static_cast<float>(knots_);
  constexpr std::array<float, 4> kShares = {1, 0.35F, 0.05F, 0.01F};
  for (int knot = 0; knot < knots_; ++knot) {
    float sum = 0;
    float weight = 0.01F * mean_weight + 1;
    for (int other = std::max(0, knot - 3); other <= std::min(knots_ - 1, knot + 3); ++other) {
      const float share = kShares[std::abs(other - knot)] * comparisons_[other].weight;
      sum += share * comparisons_[other].shift;
      weight += share;
    }
    shifts_of(row)[knot] += sum / weight;
  }
  warp(row);
}

void Patch::track_outwards(int direction) {
  constexpr float kMomentum = 0.85F;
  constexpr int kLookBack = 3;
  std::vector<float> reference = slopes_of(row(middle_));
  for (int distance = 1; distance <= middle_; ++distance) {
    const int current = middle_ + direction * distance;
    // The rows on the other side of the middle are known the second time.
    const int back = std::min(kLookBack, direction < 0 ? distance - 1 : middle_);
    for (int knot = 0; knot < knots_; ++knot) {
      const float last = shifts_of(current - direction)[knot];
      const float lean =
          back > 0 ? (last - shifts_of(current - direction * (1 + back))[knot]) / static_cast<float>(back)
                   : 0;
      shifts_of(current)[knot] = last + kMomentum * lean;
    }
    warp(current);
    compare(current, reference);
    correct_shifts(current);
    blend_slopes(row(current), std::max(0.2F, 1 / static_cast<float>(distance + 1)), reference.data());
  }
}

std::vector<float> Patch::typical_slopes(Interval core) const {
  std::vector<float> mean(columns());
  const int first = std::clamp(nearest(core.from), 0, middle_);
  const int last = std::clamp(nearest(core.to), middle_, rows_ - 1);
  const float share = 1 / static_cast<float>(last - first + 1);
  for (int index = first; index <= last; ++index) {
    const std::span<const float> values = row(index);
    for (int i = 0; i < columns(); ++i) mean[i] += share * values[i];
  }
  return slopes_of(mean);
}

// Also takes out the drift that tracking from row to row leaves.
void Patch::find_bar_rows(std::span<const float> reference, Interval stripes) {
  correlations_.clear();
  for (int row = 0; row < rows_; ++row) {
    compare(row, reference);
    for (const Comparison& comparison : comparisons_)
      correlations_.push_back(comparison.correlation * std::min(comparison.gain / kFadedGain, 1.F));
    correct_shifts(row);
  }
  const int first = std::clamp(nearest(stripes.from / kKnotSpacing + 0.5F), 0, knots_ - 1);
  const int last = std::clamp(nearest(stripes.to / kKnotSpacing - 0.5F), first, knots_ - 1);
  std::vector<Point> tops;
  std::vector<Point> bottoms;
  std::vector<float> middles;
  std::vector<float> column(rows_);
  for (int knot = first; knot <= last; ++knot) {
    for (int row = 0; row < rows_; ++row) column[row] = correlations_[row * knots_ + knot];
    std::vector<float> sorted = column;
    const float needed = kBarRowCorrelation * quantile(sorted, 0.85F);
    // The end that gathers the most correlation, so that a scratch does not end the bars.
    const auto end = [&](int direction) {
      int best = middle_;
      float gathered = 0;
      for (int row = middle_ + direction; row >= 0 && row < rows_; row += direction) {
        gathered += column[row] > needed ? 1.F : -2.F;
        if (gathered <= 0) continue;
        gathered = 0;
        best = row;
      }
      return best;
    };
    const int top = end(-1);
    const int bottom = end(1);
    tops.push_back({static_cast<float>(knot * kKnotSpacing), static_cast<float>(top) - 0.5F});
    bottoms.push_back({static_cast<float>(knot * kKnotSpacing), static_cast<float>(bottom) + 0.5F});
    middles.push_back(median(std::span(column).subspan(top, bottom - top + 1)));
  }
  top_ = robust_line(tops);
  bottom_ = robust_line(bottoms);
  correlation_ = median(middles);
}

Point Patch::place_of(float column, float row) const {
  const int index = std::clamp(nearest(row), 0, rows_ - 1);
  const float shift = value_at(std::span(shifts_).subspan(static_cast<std::size_t>(index) * knots_, knots_),
                               column / kKnotSpacing);
  return axes_.at(shape_.position_of(column + shift), (row - static_cast<float>(middle_)) * row_spacing_);
}

Corners Patch::outline(Interval extent) const {
  const Interval left = bar_rows_at(extent.from);
  const Interval right = bar_rows_at(extent.to);
  return {place_of(extent.from, left.from), place_of(extent.to, right.from), place_of(extent.to, right.to),
          place_of(extent.from, left.to)};
}

}  // namespace beltscan
