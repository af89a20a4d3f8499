#include "core/recover/module_curve.h"

#include "core/recover/module_sizes.h"
#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr float kSmallestModule = 0.24F;  // pitches
constexpr float kLeastGain = 6;           // in cost, over one size for the whole symbol
// A free path pays for each bend, so around a bottle it may be a little worse than chance.
constexpr float kMostFreeCost = 6;
constexpr int kLeastSpread = 5;    // steps; the matchers and the fits follow smaller changes by themselves
constexpr int kFoldDoubt = 2;      // elements on each side
constexpr float kFoldStep = 0.4F;  // modules between the places that are tried

// The first pair after the largest jump, or the end if there is none.
int find_fold(std::span<const int> sizes) {
  int fold = count_of(sizes);
  for (int pair = 1, largest = kSteepestBend; pair < count_of(sizes); ++pair) {
    if (const int jump = std::abs(sizes[pair] - sizes[pair - 1]); jump > largest)
      std::tie(largest, fold) = std::pair(jump, pair);
  }
  return fold;
}

float lightest_in(const GreyProfile& profile, Interval samples) {
  const int first = std::clamp(nearest(samples.from), 0, profile.size() - 1);
  return range_of(profile.data() + first, std::clamp(nearest(samples.size()), 1, profile.size() - first)).to;
}

// Scales greys so that their own paper becomes `paper`.
void brighten(std::span<float> greys, float own_paper, float paper) {
  for (float& grey : greys) grey = std::min(grey * paper / std::max(own_paper, 1.F), std::max(paper, grey));
}

}  // namespace

std::optional<ModuleCurve> ModuleCurve::trace(const GreyProfile& profile, const Stripes& stripes,
                                              Interval seen, EdgeFinder& edges) {
  constexpr float kMinSwing = 0.08F;
  constexpr int kFewestPairs = 20;
  // A quiet zone that is seen from the side may be narrower than the spaces in the middle.
  const Interval reach = stripes.extent.joined({profile.sample_at(seen.from), profile.sample_at(seen.to)})
                             .widened(2 * stripes.pitch);
  std::vector<float> places;
  for (const float bound : edges.by_extremes(profile, 0, kMinSwing).bounds) {
    if (const float place = profile.sample_at(bound); place > reach.from && place < reach.to)
      places.push_back(place);
  }
  const float smallest = kSmallestModule * stripes.pitch;
  std::vector<int> pairs;
  for (std::size_t edge = 0; edge + 2 < places.size(); ++edge)
    pairs.push_back(steps_of_factor((places[edge + 2] - places[edge]) / smallest));
  if (count_of(pairs) < kFewestPairs) return std::nullopt;
  const FreePath free = fit_freely(pairs);
  const auto [least, most] = std::ranges::minmax(free.sizes);
  if (most - least < kLeastSpread || free.cost > std::min(free.level_cost - kLeastGain, kMostFreeCost))
    return std::nullopt;
  std::vector<float> shares(pairs.size());
  for (std::size_t pair = 0; pair < pairs.size(); ++pair)
    shares[pair] = (places[pair + 1] - places.front()) / (places.back() - places.front());
  const SizePath cylinder = fit_cylinder(pairs, shares);
  const bool is_round = cylinder.cost < free.cost;
  const SizePath& path = is_round ? cylinder : free;
  if (path.cost > 0) return std::nullopt;

  ModuleCurve curve;
  curve.extent_ = {places.front(), places.back()};
  const int fold = is_round ? count_of(pairs) : find_fold(path.sizes);
  for (const auto& [side, first, end] : {std::tuple(0, 0, fold), std::tuple(1, fold, count_of(pairs))}) {
    const std::vector<float> sizes(path.sizes.begin() + first, path.sizes.begin() + end);
    for (const float size : smoothed(sizes, 2))
      curve.sides_[side].push_back(
          {places[first + curve.sides_[side].size() + 1], smallest * factor_of_steps(size)});
  }
  for (std::size_t pair = 1; pair < pairs.size(); ++pair)
    curve.bends_ += static_cast<float>(kSizeStep * std::abs(path.sizes[pair] - path.sizes[pair - 1]));
  if (fold == count_of(pairs)) return curve;
  const Interval doubt = {places[std::max(fold - kFoldDoubt, 0)],
                          places[std::min(fold + 1 + kFoldDoubt, count_of(places) - 1)]};
  const float beside = 5 * stripes.pitch;
  curve.fold_ = {doubt,
                 {lightest_in(profile, {doubt.from - beside, doubt.from}),
                  lightest_in(profile, {doubt.to, doubt.to + beside})}};
  return curve;
}

std::vector<float> ModuleCurve::fold_places() const {
  if (!fold_) return {std::numeric_limits<float>::max()};
  const float step = kFoldStep * (sides_[0].back().module + sides_[1].front().module) / 2;
  std::vector<float> places = {fold_->places.middle()};
  for (int count = 1; static_cast<float>(count) * step < fold_->places.size() / 2; ++count) {
    for (const int side : {-count, count}) places.push_back(places.front() + static_cast<float>(side) * step);
  }
  return places;
}

float ModuleCurve::module_at(float place, float fold) const {
  const std::vector<Knot>& knots = sides_[place < fold ? 0 : 1];
  const auto next = std::ranges::upper_bound(knots, place, {}, &Knot::place);
  if (next == knots.begin() || next == knots.end()) return (next == knots.end() ? next[-1] : *next).module;
  return std::lerp(next[-1].module, next->module, (place - next[-1].place) / (next->place - next[-1].place));
}

Merged ModuleCurve::straighten(const Merged& merged, float fold) const {
  const int count = merged.whole.size();
  // The modules before each sample.
  std::vector<float> modules(count);
  for (int i = 1; i < count; ++i)
    modules[i] = modules[i - 1] + 1 / module_at(static_cast<float>(i) - 0.5F, fold);
  // The symbol keeps its place and its length.
  const float first = value_at(modules, extent_.from);
  const float step = (value_at(modules, extent_.to) - first) / extent_.size();
  Merged straight = merged;
  straight.bends = bends_;
  for (int i = 0, source = 0; i < count; ++i) {
    const float wanted =
        std::clamp(first + (static_cast<float>(i) - extent_.from) * step, 0.F, modules.back());
    while (source + 2 < count && modules[source + 1] < wanted) ++source;
    straight.columns.push_back(static_cast<float>(source) +
                               (wanted - modules[source]) / (modules[source + 1] - modules[source]));
  }
  straight.change_each([&](std::span<float> greys) {
    std::vector<float> lit(greys.begin(), greys.end());
    if (fold_) {
      const auto before =
          static_cast<std::size_t>(std::clamp(std::ceil(fold), 0.F, static_cast<float>(count)));
      const float paper = std::ranges::max(fold_->papers);
      brighten(std::span(lit).first(before), fold_->papers[0], paper);
      brighten(std::span(lit).subspan(before), fold_->papers[1], paper);
    }
    std::ranges::transform(straight.columns, greys.begin(),
                           [&](float column) { return value_at(lit, column); });
  });
  return straight;
}

}  // namespace beltscan
