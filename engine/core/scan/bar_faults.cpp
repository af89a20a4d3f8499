#include "core/scan/bar_faults.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr float kFaint = 0.55F;        // of the darkness of a bar that is no wider
constexpr float kFaintInBlur = 0.33F;  // of the deepest bar: less than blur leaves while edges can be read
constexpr float kLightLine = 0.25F;    // of the bar's depth
constexpr float kGreyMiddle = 0.35F;   // of the deepest bar
constexpr float kSameWidth = 1.2F;
// Glare makes bars faint too, but it lightens the paper, unless that is white already.
constexpr float kSamePaper = 1.07F;
constexpr float kWhite = 252;
constexpr float kSharp = 0.24F;  // of the pitch; more blur makes every narrow bar faint
constexpr int kEndRuns = 8;
constexpr float kWide = 1.2F;  // pitches

struct InkedBar {
  float width;
  float paper;
  float depth;
  float line;    // how much lighter than its ink on both sides some place in it is
  float middle;  // its grey there
  float blur;    // pixels: the standard deviation that its steepest slope shows

  [[nodiscard]] float darkness() const { return depth / std::max(paper, 1.F); }
};

int nearest_sample(const GreyProfile& profile, float position) {
  return std::clamp(nearest(profile.sample_at(position)), 0, profile.size() - 1);
}

InkedBar measure(const GreyProfile& profile, const Row& row, int run) {
  const auto sample_at = [&](float position) { return nearest_sample(profile, position); };
  const float* greys = profile.data();
  const float width = row.widths[run];
  const float paper =
      std::max(greys[sample_at(row.bounds[run] - std::min(row.widths[run - 1] / 2, width))],
               greys[sample_at(row.bounds[run + 1] + std::min(row.widths[run + 1] / 2, width))]);
  float darkest = paper;
  float lightening = 0;  // the lightest place since, against the darkest before it
  float top = 0;
  float line = 0;
  float steepest = 1e-3F;
  for (int sample = sample_at(row.bounds[run]), end = sample_at(row.bounds[run + 1]); sample <= end;
       ++sample) {
    const float grey = greys[sample];
    line = std::max(line, std::min(lightening, top - grey));
    darkest = std::min(darkest, grey);
    steepest = std::max(steepest, std::abs(greys[sample + 1] - greys[sample - 1]) / 2);
    if (grey - darkest > lightening) {
      lightening = grey - darkest;
      top = grey;
    }
  }
  return {width,
          paper,
          paper - darkest,
          line,
          greys[sample_at(row.bounds[run] + width / 2)],
          0.4F * (paper - darkest) / steepest * profile.step};
}

// How much lighter its middle is than those of the bars near it that are hardly wider. Blur may run a narrow
// bar and what a dead dot has left of a wide one together, into what has the edges of a wide bar but not its
// ink.
float greyness(const std::vector<InkedBar>& bars, std::size_t index) {
  constexpr std::size_t kNear = 8;
  constexpr float kSameKind = 1.35F;          // blur makes wide bars differ by this much
  std::array<float, 2> darkest = {255, 255};  // before it, and after it
  for (std::size_t other = index - std::min(index, kNear); other < std::min(index + kNear + 1, bars.size());
       ++other) {
    float& side = darkest[other < index ? 0 : 1];
    if (other != index && bars[other].width < kSameKind * bars[index].width)
      side = std::min(side, bars[other].middle);
  }
  // Against both sides, as glare and shade come from one.
  return bars[index].middle - std::max(darkest[0], darkest[1]);
}

float narrow_width(const std::vector<InkedBar>& bars) {
  std::vector<float> widths(bars.size());
  std::ranges::transform(bars, widths.begin(), &InkedBar::width);
  return quantile(widths, 0.2F);
}

// Whether another bar that is no wider is far darker. Where a bar is gone, noise makes a sliver that is
// thinner than any.
bool is_outdone(const InkedBar& bar, const std::vector<InkedBar>& bars, bool may_be_noise) {
  const float widest = kSameWidth * std::max(bar.width, may_be_noise ? narrow_width(bars) : 0);
  return std::ranges::any_of(bars, [&](const InkedBar& other) {
    return other.width < widest && bar.darkness() < kFaint * other.darkness() &&
           bar.paper < std::min(kSamePaper * other.paper, kWhite);
  });
}

}  // namespace

float depth_of_outer_bars(const GreyProfile& profile, const Row& row, int first, int last) {
  const auto greys_in = [&](Interval places) {
    const int from = nearest_sample(profile, places.from);
    return range_of(profile.data() + from, nearest_sample(profile, places.to) - from + 1);
  };
  const auto depth_of = [&](int bar, int outwards) {
    const bool is_at_frame_edge = row.widths[bar + outwards] < row.widths[bar] / 2;
    if (bar % 2 == 0 || is_at_frame_edge || row.widths[bar] < profile.step) return 1.F;
    const Interval own = {row.bounds[bar], row.bounds[bar + 1]};
    const Interval outside = outwards < 0 ? Interval{own.from - 2 * own.size(), own.from}
                                          : Interval{own.to, own.to + 2 * own.size()};
    const auto [from, to] =
        std::minmax({row.bounds[bar], row.bounds[std::clamp(bar - outwards * kEndRuns, first, last)]});
    return (greys_in(outside).to - greys_in(own.widened(profile.step)).from) /
           std::max(greys_in({from, to}).size(), 1.F);
  };
  return std::min(depth_of(first, -1), depth_of(last, 1));
}

BarSet find_faulty_bars(const GreyProfile& profile, const Row& row, int first, int last, float least_depth) {
  const int step = last > first ? 2 : -2;
  std::vector<InkedBar> bars;
  for (int run = first % 2 == 1 ? first : first + step / 2;
       (last - run) * step >= 0 && bars.size() < BarSet().size(); run += step)
    bars.push_back(measure(profile, row, run));
  BarSet faulty;
  if (bars.empty()) return faulty;
  const InkedBar deepest = std::ranges::max(bars, {}, &InkedBar::depth);
  const float pitch = std::abs(row.bounds[last] - row.bounds[first]) / static_cast<float>(2 * bars.size());
  if (deepest.depth < least_depth) return faulty;
  const float lightest = std::ranges::max(bars, {}, &InkedBar::paper).paper;
  const bool is_sharp = deepest.blur <= kSharp * pitch;
  for (std::size_t index = 0; index < bars.size(); ++index) {
    const InkedBar& bar = bars[index];
    faulty[index] =
        !is_sharp && bar.width >= kWide * pitch && greyness(bars, index) > kGreyMiddle * deepest.depth;
    if (faulty[index]) continue;
    const bool is_all_but_gone =
        bar.depth < kFaintInBlur * deepest.depth && within_factor(bar.paper, lightest, kSamePaper);
    if (!is_sharp && !is_all_but_gone && bar.width < kWide * std::max(pitch, deepest.blur / kSharp)) continue;
    faulty[index] = bar.line > kLightLine * deepest.depth ||
                    (bar.depth < kFaint * deepest.depth && is_outdone(bar, bars, is_all_but_gone));
  }
  return faulty;
}

}  // namespace beltscan
