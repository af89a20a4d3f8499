#include "core/recover/marks.h"

#include "core/numbers.h"
#include "core/quad.h"
#include "core/recover/turns.h"

namespace beltscan {
namespace {

constexpr float kMinSwing = 0.04F;  // of the contrast
constexpr float kLeastSwing = 3;    // grey levels
constexpr float kDip = 0.4F;  // of the fainter of two marks: with so much ink between them, they are one
constexpr float kShoulder = 0.13F;  // of a mark's depth: a faint part of it that is this dark belongs to it

// How much darker than the paper around it each turn is.
std::vector<float> depths_of(std::span<const float> greys, const std::vector<int>& turns) {
  constexpr int kAround = 10;  // turns
  std::vector<float> depths;
  std::vector<float> lights;
  for (int turn = 0; turn < count_of(turns); ++turn) {
    lights.clear();
    for (int other = std::max(turn - kAround, 0) / 2 * 2;
         other <= std::min(turn + kAround, count_of(turns) - 1); other += 2)
      lights.push_back(greys[turns[other]]);
    depths.push_back(quantile(lights, 0.75F) - greys[turns[turn]]);
  }
  return depths;
}

// The share of a bar's depth that blur carries into a narrow space beside it.
float bleed_of(const std::vector<float>& depths, float contrast) {
  constexpr float kInsideABar = 0.7F;
  std::vector<float> shares = {0};
  for (std::size_t turn = 2; turn + 1 < depths.size(); turn += 2) {
    const float bar = std::min(depths[turn - 1], depths[turn + 1]);
    if (bar > contrast / 2 && depths[turn] < kInsideABar * bar) shares.push_back(depths[turn] / bar);
  }
  return std::max(quantile(shares, 0.75F), 0.F);
}

// From the paper inwards, the first place that is half as dark as what lies within `reach` beyond it.
float outer_edge(std::span<const float> greys, int paper, int darkest, int reach) {
  const int step = darkest > paper ? 1 : -1;
  const auto depth = [&](int sample) { return greys[paper] - greys[sample]; };
  const auto excess = [&](int sample) {
    const int beyond = sample + step * std::min(reach, std::abs(darkest - sample));
    return depth(sample) - std::max(depth(beyond) / 2, kShoulder * depth(darkest));
  };
  int sample = paper + step;
  while (sample != darkest && excess(sample) < 0) sample += step;
  const float before = excess(sample - step);
  return static_cast<float>(sample) -
         static_cast<float>(step) * excess(sample) / std::max(excess(sample) - before, 1e-3F);
}

}  // namespace

Marks::Marks(const GreyProfile& profile, const Stripes& stripes) {
  const std::span<const float> greys = profile.samples();
  const std::vector<int> turns = turns_of(greys, std::max(kMinSwing * stripes.contrast, kLeastSwing));
  const int reach = nearest(std::max(0.3F * stripes.pitch, 2.5F * stripes.blur));
  const std::vector<float> depths = depths_of(greys, turns);
  const float bleed = bleed_of(depths, stripes.contrast);
  for (int turn = 1; turn < count_of(turns); turn += 2) {
    const auto [fainter, darker] = std::minmax({depths[std::max(turn - 2, 0)], depths[turn]});
    if (turn > 1 && depths[turn - 1] > bleed * darker + kDip * (1 - bleed) * fainter) {
      ends_.pop_back();
    } else {
      begins_.push_back(outer_edge(greys, turns[turn - 1], turns[turn], reach));
    }
    ends_.push_back(outer_edge(greys, turns[turn + 1], turns[turn], reach));
  }
  add_up(greys.size());
}

void Marks::add_up(std::size_t samples) {
  tallies_.resize(samples);
  fine_inks_.resize(kFineness * samples);
  constexpr float kFar = 1e6F;
  last_sample_ = static_cast<float>(samples - 1);
  guarded_.assign(ends_.size() + 3, {kFar, kFar});
  for (std::size_t mark = 0; mark < ends_.size(); ++mark) guarded_[mark + 1] = {begins_[mark], ends_[mark]};
  float before = 0;
  std::size_t mark = 0;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    for (; mark < ends_.size() && ends_[mark] <= static_cast<float>(sample); ++mark)
      before += ends_[mark] - begins_[mark];
    tallies_[sample] = {before, guarded_[mark + 1].from, guarded_[mark + 1].size(), static_cast<int>(mark)};
    static_assert(kFineness == 4);
    const Quad inside = Quad{0, 0.25F, 0.5F, 0.75F} + (static_cast<float>(sample) - tallies_[sample].next);
    store(before + least_of(at_least_zero(inside), Quad{} + tallies_[sample].width),
          &fine_inks_[kFineness * sample]);
  }
}

Marks Marks::reversed() const {
  Marks other;
  for (std::size_t mark = ends_.size(); mark-- > 0;) {
    other.begins_.push_back(last_sample() - ends_[mark]);
    other.ends_.push_back(last_sample() - begins_[mark]);
  }
  other.add_up(tallies_.size());
  return other;
}

Interval Marks::blank_at(float place) const {
  const auto next = std::upper_bound(begins_.begin(), begins_.end(), place) - begins_.begin();
  return {next > 0 ? ends_[next - 1] : 0, next < std::ssize(begins_) ? begins_[next] : last_sample()};
}

}  // namespace beltscan
