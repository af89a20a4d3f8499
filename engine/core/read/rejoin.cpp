#include "core/read/rejoin.h"

#include "core/judge/sameness.h"

namespace beltscan {
namespace {

struct Greys {
  float paper;
  float mean;
};

// Along a line between two points.
Greys greys_between(Point from, Point to, float module, const Sampler& sampler) {
  const int count = std::clamp(nearest(length(to - from) / module), 2, 1000);
  std::vector<float> line(count + kVectorSlack);
  sampler.sample_line(from, (to - from) * (1 / static_cast<float>(count - 1)), count, line.data());
  line.resize(count);
  const float mean = std::accumulate(line.begin(), line.end(), 0.F) / static_cast<float>(count);
  return {quantile(line, 0.9F), mean};
}

// How near the lightest line between the two comes to paper: 0 is as dark as the symbol, and 1 is paper.
float paper_between(const Reading& upper, const Reading& lower, const Sampler& sampler) {
  const Corners& top = upper.corners;
  const Corners& bottom = lower.corners;
  const Greys bars =
      greys_between(between(top[0], top[3], 0.5F), between(top[1], top[2], 0.5F), upper.module, sampler);
  const int lines = nearest(length(bottom[0] - top[3]) / upper.module) + 2;
  float lightest = 0;
  for (int line = 0; line <= lines; ++line) {
    const float share = static_cast<float>(line) / static_cast<float>(lines);
    lightest = std::max(lightest, greys_between(between(top[3], bottom[0], share),
                                                between(top[2], bottom[1], share), upper.module, sampler)
                                      .mean);
  }
  return (lightest - bars.mean) / std::max(bars.paper - bars.mean, 1.F);
}

}  // namespace

void rejoin_parted(Ledger& ledger, const Sampler& sampler, bool either_polarity) {
  ledger.join_where([&](const Reading& upper, const Reading& lower) {
    if (!may_be_parted(upper, lower)) return false;
    // The quiet zone shows which colour the paper is.
    const Point start = between(upper.corners[0], upper.corners[3], 0.5F);
    const Point step = axis_of(upper.corners) * upper.module;
    const bool is_inverted =
        either_polarity && greys_between(start - step * 3, start - step, upper.module / 2, sampler).mean <
                               greys_between(start, start + step * 20, upper.module / 2, sampler).mean;
    return !is_paper(paper_between(upper, lower, is_inverted ? sampler.inverted() : sampler));
  });
}

}  // namespace beltscan
