#include "batch/track/step_matcher.h"

#include "batch/track/kernels.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr float kAlike = 6;              // grey levels of a thumbnail
constexpr float kAlikeOnASlope = 0.12F;  // more, as a share of the slope
constexpr std::size_t kMarksToSearch = 120;
constexpr std::size_t kMarksToRefine = 400;

std::vector<EdgeMark> some_of(const std::vector<EdgeMark>& marks, std::size_t most) {
  std::vector<EdgeMark> some;
  const std::size_t count = std::min(marks.size(), most);
  some.reserve(count);
  for (std::size_t index = 0; index < count; ++index) some.push_back(marks[index * marks.size() / count]);
  return some;
}

}  // namespace

StepMatcher::Rows::Rows(const Thumbnail& frame, const SaturationMask& mask, bool is_transposed)
    : width_(is_transposed ? frame.height() : frame.width()),
      height_(is_transposed ? frame.width() : frame.height()),
      pixels_(start_of(height_), kHiddenPixel) {
  const std::size_t pitch = start_of(1) - start_of(0);
  std::vector<std::int16_t> column(is_transposed ? frame.width() : 0);
  for (int y = 0; y < frame.height(); ++y) {
    std::int16_t* row = is_transposed ? column.data() : &pixels_[start_of(y)];
    std::transform(frame.row(y), frame.row(y) + frame.width(), mask.row(y), row,
                   [](std::int16_t grey, std::uint8_t hides) { return hides != 0 ? kHiddenPixel : grey; });
    for (std::size_t x = 0; x < column.size(); ++x) pixels_[start_of(0) + x * pitch + y] = column[x];
  }
}

std::size_t StepMatcher::Rows::start_of(int y) const {
  return static_cast<std::size_t>(y) * (width_ + kStepsAtOnce) + kStepsAtOnce;
}

StepMatcher::StepMatcher(const Thumbnail& before, const SaturationMask& mask,
                         const std::vector<EdgeMark>& marks, Point expected)
    : before_(&before),
      mask_(&mask),
      few_(some_of(marks, kMarksToSearch)),
      count_of_many_(static_cast<float>(std::min(marks.size(), kMarksToRefine))),
      expected_(expected) {
  const std::vector<EdgeMark> many = some_of(marks, kMarksToRefine);
  // Spare lanes lie in no frame.
  const Quad nowhere = Quad{} + std::numeric_limits<float>::infinity();
  many_.resize((many.size() + 3) / 4, FourMarks{{nowhere, nowhere}, Quad{}, QuadPoint{}, nowhere});
  for (std::size_t index = 0; index < many.size(); ++index) {
    FourMarks& four = many_[index / 4];
    const std::size_t lane = index % 4;
    const auto& [x, y, grey, slope] = many[index];
    four.places.x[lane] = static_cast<float>(x);
    four.places.y[lane] = static_cast<float>(y);
    four.greys[lane] = static_cast<float>(grey);
    four.slopes.x[lane] = slope.x;
    four.slopes.y[lane] = slope.y;
    four.tolerances[lane] = kAlike + kAlikeOnASlope * 2 * length(slope);
  }
}

Point StepMatcher::search(Point middle, Point reach, int stride) {
  // The kernel tries many steps along a row at once, so the rows must lie along the longer reach.
  const bool is_transposed = reach.y > reach.x;
  const auto oriented = [&](Point point) { return is_transposed ? Point{point.y, point.x} : point; };
  std::optional<Rows>& rows = rows_[is_transposed ? 1 : 0];
  if (!rows) rows.emplace(*before_, *mask_, is_transposed);
  const Point from = oriented(middle - reach);
  const Point to = oriented(middle + reach);
  const int left = nearest(from.x);
  const int right = nearest(to.x);
  std::vector<SoughtGrey> greys(few_.size());
  std::vector<std::int16_t> mismatches(((right - left) / kStepsAtOnce + 1) * std::size_t{kStepsAtOnce});
  Point best = middle;
  float least = std::numeric_limits<float>::max();
  for (int down = nearest(from.y); down <= nearest(to.y); down += stride) {
    std::size_t count = 0;
    for (const EdgeMark& mark : few_) {
      const auto [x, y] = is_transposed ? std::pair(mark.y, mark.x) : std::pair(mark.x, mark.y);
      if (y - down >= 0 && y - down < rows->height())
        greys[count++] = {(*rows)[y - down], x - right, static_cast<std::int16_t>(mark.grey)};
    }
    const auto unseen = static_cast<float>(kUnseenMismatch * (few_.size() - count));
    sum_mismatches(std::span(greys).first(count), rows->width(), mismatches);
    for (int across = left; across <= right; across += stride) {
      const float mismatch = unseen + static_cast<float>(mismatches[right - across]);
      if (mismatch >= least) continue;
      const Point step = oriented(Point{static_cast<float>(across), static_cast<float>(down)});
      const float cost = mismatch + 0.01F * static_cast<float>(few_.size()) * length(step - expected_);
      if (cost < least) std::tie(least, best) = std::pair(cost, step);
    }
  }
  return best;
}

QuadWhole StepMatcher::are_hidden(QuadPoint places) const {
  if (mask_->is_empty()) return QuadWhole{};
  const QuadWhole at = wholes_of(places.y + 0.5F) * before_->width() + wholes_of(places.x + 0.5F);
  const std::uint8_t* hides = mask_->row(0);
  return QuadWhole{hides[at[0]], hides[at[1]], hides[at[2]], hides[at[3]]} != 0;
}

Motion StepMatcher::refine(Point step) const {
  constexpr int kRounds = 4;
  constexpr float kDamping = 20;
  Motion motion{step};
  for (int round = 0; round < kRounds; ++round) {
    Quad xxs{}, xys{}, yys{}, seen{}, alike{};
    QuadPoint pulls{};
    for (const FourMarks& marks : many_) {
      QuadPoint places = marks.places + -motion.step;
      const QuadWhole are_held = before_->holds(places);
      places = {are_held ? places.x : 0, are_held ? places.y : 0};
      const Quad counts = (are_held & ~are_hidden(places)) ? Quad{} + 1 : 0;
      const Quad excesses = before_->at(places) - marks.greys;
      const Quad misfits = excesses / marks.tolerances;
      const Quad spreads = 1 + misfits * misfits * (round == 0 ? 0.25F : 1.F);
      const QuadPoint weighted = marks.slopes * (counts / (spreads * spreads));
      xxs += weighted.x * marks.slopes.x;
      xys += weighted.x * marks.slopes.y;
      yys += weighted.y * marks.slopes.y;
      pulls = pulls + weighted * excesses;
      seen += counts;
      alike += magnitudes_of(misfits) < 1 ? counts : 0;
    }
    const float xx = kDamping + sum_of(xxs), xy = sum_of(xys), yy = kDamping + sum_of(yys);
    const Point pull = {sum_of(pulls.x), sum_of(pulls.y)};
    motion.step =
        motion.step + Point{yy * pull.x - xy * pull.y, xx * pull.y - xy * pull.x} * (1 / (xx * yy - xy * xy));
    // Marks that have only just come into the frame cannot agree, but a few alone prove little.
    motion.agreement =
        sum_of(alike) / std::max({sum_of(seen), 0.3F * count_of_many_, static_cast<float>(kFewestMarks)});
  }
  return motion;
}

}  // namespace beltscan
