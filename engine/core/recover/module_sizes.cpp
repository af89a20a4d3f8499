#include "core/recover/module_sizes.h"

#include "core/geometry.h"
#include "core/numbers.h"
#include "core/quad.h"

namespace beltscan {
namespace {

constexpr int kModuleSizes = 60;
constexpr int kPairSizes = 100;  // up to twelve modules
constexpr std::array<float, kSteepestBend + 1> kBendCosts = {0, 0.7F, 1.6F, 2.6F};
constexpr float kFoldCost = 6;
constexpr float kCylinderCost = 3;

// The cost of each size of a pair, from the largest down to one module, with the costs of those two repeated
// on both sides. So the costs of one pair under all sizes of the module follow each other.
using PairCosts = std::array<float, kPairSizes + 2 * kModuleSizes>;
// One for each size of the module.
using SizeCosts = std::array<float, kModuleSizes>;

PairCosts pair_costs(std::initializer_list<std::pair<double, double>> modules_and_shares) {
  constexpr double kDeviation = 0.17;  // modules
  constexpr double kStray = 0.05;
  PairCosts costs;
  for (int index = 0; index < count_of(costs); ++index) {
    const int size = std::clamp(kPairSizes + kModuleSizes - 1 - index, 0, kPairSizes - 1);
    const double width = factor_of_steps(static_cast<float>(size));
    double density = 0;
    for (const auto& [modules, share] : modules_and_shares)
      density += share * std::exp(-std::pow((width - modules) / kDeviation, 2) / 2) / (2.5 * kDeviation);
    costs[index] = static_cast<float>(-std::log(density * width + kStray));
  }
  return costs;
}

// For the codes with whole modules, and for narrow/wide codes at three ratios.
const std::array<PairCosts, 4>& alphabets() {
  const auto two_widths = [](double wide) {
    return pair_costs({{2, 0.38}, {1 + wide, 0.47}, {2 * wide, 0.15}});
  };
  static const std::array kAll = {
      pair_costs({{2, 0.23}, {3, 0.28}, {4, 0.25}, {5, 0.16}, {6, 0.06}, {7, 0.02}}), two_widths(2),
      two_widths(2.5), two_widths(3)};
  return kAll;
}

void add_pair(int pair, const PairCosts& alphabet, SizeCosts& costs) {
  const float* own =
      &alphabet[kPairSizes + kModuleSizes - 1 - std::clamp(pair, 0, kPairSizes + kModuleSizes - 1)];
  for (int size = 0; size < kModuleSizes; size += 4)
    store(quad_at(&costs[size]) + quad_at(own + size), &costs[size]);
}

float least_in(const SizeCosts& costs) {
  Quad least = quad_at(costs.data());
  for (int size = 4; size < kModuleSizes; size += 4) least = least_of(least, quad_at(&costs[size]));
  return -greatest_of(-least);
}

int cheapest_size(const SizeCosts& costs) {
  return static_cast<int>(std::ranges::min_element(costs) - costs.begin());
}

// The best path of this shape, which may be moved to any size.
SizePath fit_shape(std::span<const int> pairs, std::vector<int> shape) {
  std::pair best(std::numeric_limits<float>::max(), 0);
  for (const PairCosts& alphabet : alphabets()) {
    SizeCosts costs{};
    for (std::size_t pair = 0; pair < pairs.size(); ++pair)
      add_pair(pairs[pair] - shape[pair], alphabet, costs);
    best = std::min(best, {least_in(costs), cheapest_size(costs)});
  }
  for (int& size : shape) size += best.second;
  return {std::move(shape), best.first};
}

// The least cost of coming to each size from those of the pair before.
SizeCosts after_a_step(const SizeCosts& before) {
  std::array<float, kModuleSizes + 2 * kSteepestBend> padded;
  padded.fill(std::numeric_limits<float>::max());
  std::ranges::copy(before, padded.begin() + kSteepestBend);
  const Quad folded = Quad{} + least_in(before) + kFoldCost;
  SizeCosts costs;
  for (int size = 0; size < kModuleSizes; size += 4) {
    const float* own = &padded[size + kSteepestBend];
    Quad least = least_of(folded, quad_at(own));
    for (int bend = 1; bend <= kSteepestBend; ++bend)
      least = least_of(least, least_of(quad_at(own - bend), quad_at(own + bend)) + kBendCosts[bend]);
    store(least, &costs[size]);
  }
  return costs;
}

// The size of the pair before, from which `size` is reached at the least cost.
int size_before(const SizeCosts& before, int size) {
  std::pair best(least_in(before) + kFoldCost, cheapest_size(before));
  for (int from = std::max(size - kSteepestBend, 0); from <= std::min(size + kSteepestBend, kModuleSizes - 1);
       ++from) {
    if (const float cost = before[from] + kBendCosts[std::abs(from - size)]; cost < best.first)
      best = {cost, from};
  }
  return best.second;
}

// The least cost of a path to each size of each pair, by the Viterbi algorithm.
std::vector<SizeCosts> totals_of(std::span<const int> pairs, const PairCosts& alphabet) {
  std::vector<SizeCosts> totals(pairs.size());
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    if (pair > 0) totals[pair] = after_a_step(totals[pair - 1]);
    add_pair(pairs[pair], alphabet, totals[pair]);
  }
  return totals;
}

}  // namespace

// Doubles are rounded, so that the last bit of a processor's own functions does not show.
float factor_of_steps(float steps) {
  return static_cast<float>(std::exp(kSizeStep * steps));
}

int steps_of_factor(float factor) {
  return nearest(static_cast<float>(std::log(double{std::max(factor, 0.01F)}) / kSizeStep));
}

FreePath fit_freely(std::span<const int> pairs) {
  std::vector<SizeCosts> best;
  for (const PairCosts& alphabet : alphabets()) {
    std::vector<SizeCosts> totals = totals_of(pairs, alphabet);
    if (best.empty() || least_in(totals.back()) < least_in(best.back())) best = std::move(totals);
  }
  FreePath path = {{std::vector<int>(pairs.size()), least_in(best.back())},
                   fit_shape(pairs, std::vector<int>(pairs.size())).cost};
  path.sizes.back() = cheapest_size(best.back());
  for (std::size_t pair = pairs.size() - 1; pair > 0; --pair)
    path.sizes[pair - 1] = size_before(best[pair - 1], path.sizes[pair]);
  return path;
}

// The module shrinks with the cosine of the angle from the camera, whose sine grows evenly along the profile.
SizePath fit_cylinder(std::span<const int> pairs, std::span<const float> shares) {
  constexpr std::array<float, 11> kSines = {-0.97F, -0.9F, -0.8F, -0.65F, -0.4F, 0,
                                            0.4F,   0.65F, 0.8F,  0.9F,   0.97F};
  constexpr float kLeastCosine = 0.2F;
  SizePath best;
  Interval best_sines;
  const auto improves = [&](Interval sines) {
    std::vector<int> shape;
    for (const float share : shares)
      shape.push_back(
          steps_of_factor(std::sqrt(std::max(1 - square(sines.at(share)), square(kLeastCosine)))));
    SizePath path = fit_shape(pairs, std::move(shape));
    if (path.cost >= best.cost) return false;
    best = std::move(path);
    best_sines = sines;
    return true;
  };
  for (std::size_t first = 0; first < kSines.size(); ++first) {
    for (std::size_t last = first + 1; last < kSines.size(); ++last) improves({kSines[first], kSines[last]});
  }
  for (const float step : {0.08F, 0.04F, 0.02F, 0.01F}) {
    for (const Interval move : {Interval{step, 0}, {-step, 0}, {0, step}, {0, -step}}) {
      for (bool goes_on = true; goes_on;)
        goes_on = improves({best_sines.from + move.from, best_sines.to + move.to});
    }
  }
  best.cost += kCylinderCost;
  return best;
}

}  // namespace beltscan
