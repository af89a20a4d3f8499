#include "core/locate/cut.h"

#include <bit>

#include "core/numbers.h"
#include "core/quad.h"

namespace beltscan {
namespace {

constexpr float kRowSpacing = 2.5F;  // two rows always fall inside bars of six pixels
constexpr int kFirstRows = 8;        // a little more than a tile
constexpr int kNextRows = 5;
constexpr float kRoom = 3.5F;  // the distance that a line keeps from the one end of the bars that a cut sees
// How much neighbouring rows may differ, lean and fading aside, against the slopes along them.
constexpr float kFirstBend = 0.06F;
constexpr float kNextBend = 0.08F;
constexpr float kFaded = 0.3F;  // of the slopes' energy: the bars have ended
constexpr float kTallRun = 9;   // rows that agree over this much are bars, however they end
constexpr float kMaxLean = 0.35F;
constexpr float kMinSlope = 4;  // mean square, in grey levels a pixel
constexpr int kMinFirstEdges = 4;
constexpr int kMinFirstInk = 11;  // samples; strokes cover fewer
constexpr int kEvenEdges = 5;

struct Marks {
  std::uint32_t dark;  // a bit for each sample

  [[nodiscard]] int edges() const { return std::popcount((dark ^ dark >> 1) & 0x7FFFFFFF); }

  // Whether the bars are evenly spaced as in a postal code, whose short bars end where the tall ones go on.
  [[nodiscard]] bool is_evenly_spaced() const {
    int shortest = kCutLength;
    int longest = 0;
    for (std::uint32_t starts = dark & ~(dark << 1) & ~1U; (starts & (starts - 1)) != 0;
         starts &= starts - 1) {
      const int period = std::countr_zero(starts & (starts - 1)) - std::countr_zero(starts);
      shortest = std::min(shortest, period);
      longest = std::max(longest, period);
    }
    return edges() >= kEvenEdges && longest - shortest <= 1;
  }
};

Marks marks_in(const float* upper) {
  std::array<Quad, kCutLength / 4> line;
  for (std::size_t i = 0; i < line.size(); ++i)
    line[i] = quad_at(upper + 4 * i) + quad_at(upper + kCutLength + 4 * i);
  Quad darkest = line[0];
  Quad lightest = line[0];
  for (const Quad values : line) {
    darkest = least_of(darkest, values);
    lightest = most_of(lightest, values);
  }
  const float level = (greatest_of(lightest) - greatest_of(-darkest)) / 2;
  QuadMask bits{};
  for (std::size_t i = line.size(); i-- > 0;) bits = bits << 4 | ((line[i] < level) & QuadMask{1, 2, 4, 8});
  const std::uint32_t dark = (bits[0] | bits[2]) | (bits[1] | bits[3]);
  return {dark};
}

}  // namespace

float Cutter::offset_of(float row) const {
  return kRowSpacing * (row - static_cast<float>(count_) / 2);
}

bool Cutter::is_peak(int pair, float bend) const {
  const RowPair& own = pairs_[pair];
  return own.rest < bend * square(kRowSpacing) * own.slope && own.slope > kMinSlope &&
         std::abs(own.shift) < kMaxLean * kRowSpacing &&
         own.slope >= 0.9F * std::max(pairs_[std::max(pair - 1, 0)].slope,
                                      pairs_[std::min(pair + 1, count_ - 1)].slope);
}

Cutter::Run Cutter::run_around(int peak, float bend) const {
  const RowPair& own = pairs_[peak];
  int unfaded = 0;
  const auto last = [&](int direction) {
    int pair = peak;
    for (int next = peak + direction; next >= 0 && next < count_; next += direction) {
      const RowPair& other = pairs_[next];
      if (other.slope < kFaded * own.slope) break;
      if (other.rest + square(other.shift - own.shift) * other.slope >
          bend * square(kRowSpacing) * own.slope) {
        ++unfaded;
        break;
      }
      pair = next;
    }
    return pair;
  };
  const int first = last(-1);
  const int end = last(1) + 1;
  return {first, end, unfaded};
}

std::optional<Cut> Cutter::cut(Point place, Point along, bool is_first) {
  const Axes axes = {place, along, turned(along)};
  count_ = (is_first ? kFirstRows : kNextRows) - 1;
  picture_->sampler.sample_grid({axes.at(0.5F - kCutLength / 2.F, offset_of(0)) * step_, axes.along * step_,
                                 axes.down * (kRowSpacing * step_)},
                                kCutLength, count_ + 1, values_.data());
  compare_rows(values_.data(), count_ + 1, pairs_.data());

  std::optional<Cut> best;
  float best_score = 0;
  const float bend = is_first ? kFirstBend : kNextBend;
  for (int pair = 0; pair < count_; ++pair) {
    if (!is_peak(pair, bend)) continue;
    const auto [first, end, unfaded] = run_around(pair, bend);
    const Interval bar_extent = {offset_of(static_cast<float>(first)), offset_of(static_cast<float>(end))};
    if (end - first < 2 && unfaded == 0 && (first == 0 || end == count_)) continue;
    if (unfaded == 2 && bar_extent.size() < kTallRun) continue;
    const Marks marks = marks_in(&values_[static_cast<std::size_t>(pair) * kCutLength]);
    if ((unfaded == 1 && bar_extent.size() < kTallRun && !marks.is_evenly_spaced()) || marks.edges() < 2 ||
        (is_first && (marks.edges() < kMinFirstEdges || std::popcount(marks.dark) < kMinFirstInk)))
      continue;
    float slope = 0;
    float shift = 0;
    float row = 0;
    for (int member = first; member < end; ++member) {
      slope += pairs_[member].slope;
      shift += pairs_[member].slope * pairs_[member].shift;
      row += pairs_[member].slope * (static_cast<float>(member) + 0.5F);
    }
    const float score =
        is_first ? slope : slope / (1 + square(std::max({bar_extent.from, -bar_extent.to, 0.F})));
    if (score <= best_score) continue;
    best_score = score;
    const bool is_whole = first > 0 && end < count_;
    const Interval inner = bar_extent.widened(-std::min(kRoom, bar_extent.size() / 2.001F));
    best = {axes.at(0, is_whole || is_first ? offset_of(row / slope) : std::clamp(0.F, inner.from, inner.to)),
            unit(along - axes.down * (shift / slope / kRowSpacing)),
            pairs_[pair].slope,
            bar_extent.size() + kRowSpacing,
            marks.edges(),
            marks.is_evenly_spaced(),
            static_cast<float>(std::popcount(marks.dark)) / kCutLength};
    pair = end;
  }
  return best;
}

}  // namespace beltscan
