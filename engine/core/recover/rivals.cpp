#include "core/recover/rivals.h"

#include <functional>
#include <limits>
#include <numeric>
#include <optional>

#include "core/recover/signal.h"
#include "core/recover/substitutes.h"

namespace beltscan {
namespace {

// An error below this for each sample is luck, because no lens is exactly like the model.
constexpr float kErrorFloor = 0.012F * 0.012F;
constexpr std::size_t kRivalsToRefit = 3;
constexpr int kMaxSubstitutions = 3;
constexpr std::size_t kMostDigits = 20;  // in a set whose pairs are tried
constexpr float kBlurOfPairs = 1;        // modules
constexpr std::size_t kPairsToRefit = 2;
constexpr float kSafeMargin = 60;  // refitting does not overturn this

// For each place, the character that comes nearest to the present one's fit.
std::vector<Rival> nearest_rivals(const Model& model) {
  Substitutes substitutes(model);
  std::vector<Rival> rivals;
  for (std::size_t place = 0; place < model.parse().glyphs.size(); ++place) {
    Rival& best = rivals.emplace_back(Rival{.place = place, .change = {}});
    best.local_error = substitutes.for_each_at(place, [&](const Rival& trial) {
      if (trial.margin < best.margin) best = trial;
    });
  }
  std::stable_sort(rivals.begin(), rivals.end(),
                   [](const Rival& a, const Rival& b) { return a.margin < b.margin; });
  return rivals;
}

struct Pair {
  std::size_t place = 0;  // of the first
  std::array<int, 2> glyphs{};
  float margin = std::numeric_limits<float>::max();
};

// In heavy blur, what one wrong digit has too much, the next can have too little. Neither is then put right
// by itself, and two wrong digits may pass the check.
std::vector<Pair> nearest_pairs(const Model& model) {
  const Parse& parse = model.parse();
  std::vector<Pair> pairs;
  const auto is_small = [](const GlyphSet& set) { return set.patterns.size() <= kMostDigits; };
  if (parse.psf.blur() < kBlurOfPairs || !std::ranges::all_of(parse.lattice->sets, is_small)) return pairs;
  Substitutes substitutes(model);
  std::vector<Rival> before;
  for (std::size_t place = 0; place < parse.glyphs.size(); ++place) {
    std::vector<Rival> here;
    substitutes.for_each_at(place, [&](const Rival& trial) { here.push_back(trial); });
    Pair best;
    for (const Rival& first : before) {
      for (const Rival& second : here) {
        const float margin = first.margin + second.margin +
                             2 * std::inner_product(first.change.begin() + (second.first - first.first),
                                                    first.change.end(), second.change.begin(), 0.F);
        if (margin < best.margin) best = {first.place, {first.glyph, second.glyph}, margin};
      }
    }
    if (!before.empty() && !here.empty()) pairs.push_back(best);
    before = std::move(here);
  }
  std::ranges::stable_sort(pairs, {}, &Pair::margin);
  return pairs;
}

// The fit has bent towards the present character, so a fair trial lets it bend towards the rival as well.
Model refitted_with(Model model, const Rival& rival) {
  model.substitute(rival.place, rival.glyph);
  model.refine(2);
  return model;
}

// The best fit that has two other characters side by side, if any comes near.
std::optional<Model> refitted_with_a_pair(const Model& model) {
  const std::vector<Pair> pairs = nearest_pairs(model);
  std::optional<Model> best;
  for (const Pair& pair : std::span(pairs).first(std::min(pairs.size(), kPairsToRefit))) {
    if (pair.margin > 2 * kSafeMargin * (model.parse().cost + kErrorFloor)) break;
    Model other = model;
    other.substitute(pair.place, pair.glyphs[0]);
    other.substitute(pair.place + 1, pair.glyphs[1]);
    other.refine(2);
    if (!best || other.parse().cost < best->parse().cost) best = std::move(other);
  }
  return best;
}

}  // namespace

float settle_characters(Model& model) {
  for (int round = 0; round < kMaxSubstitutions; ++round) {
    const std::vector<Rival> rivals = nearest_rivals(model);
    bool changed = false;
    for (std::size_t rank = 0; rank < rivals.size() && rivals[rank].glyph >= 0; ++rank) {
      if (rank >= (rivals[rank].margin > 0 ? 1 : 2) * kRivalsToRefit ||
          rivals[rank].margin > kSafeMargin * (rivals[rank].local_error + kErrorFloor))
        break;
      Model other = refitted_with(model, rivals[rank]);
      if (other.parse().cost >= model.parse().cost) continue;
      model = std::move(other);
      changed = true;
    }
    if (!changed) break;
  }
  std::optional<Model> other = refitted_with_a_pair(model);
  if (other && other->parse().cost < model.parse().cost) {
    model = std::move(*other);
    other = refitted_with_a_pair(model);
  }
  return other ? (other->error() - model.error()) / (model.parse().cost + kErrorFloor)
               : std::numeric_limits<float>::max();
}

Certainty weigh_rivals(const Model& model, const std::array<std::span<const float>, 2>& halves) {
  const std::array residuals = {model.residuals(halves[0]), model.residuals(halves[1])};
  const float error = model.error();
  Certainty certainty;
  for (const Rival& rival : nearest_rivals(model)) {
    certainty.errors.push_back(rival.local_error);
    if (rival.place == 0 || rival.place + 1 == model.parse().glyphs.size())
      certainty.end_error = std::max(certainty.end_error, rival.local_error);
    if (rival.glyph < 0) continue;
    float margin = rival.margin;
    const float unit = std::max(rival.local_error, model.parse().cost) + kErrorFloor;
    if (certainty.margins.size() < kRivalsToRefit && margin < 2 * kSafeMargin * unit)
      margin = std::min(margin, refitted_with(model, rival).error() - error);
    const bool disputed = std::min(rival.margin_in(residuals[0]), rival.margin_in(residuals[1])) < 0;
    certainty.margins.push_back(disputed ? -1 : margin / unit);
  }
  std::sort(certainty.margins.begin(), certainty.margins.end());
  std::sort(certainty.errors.begin(), certainty.errors.end(), std::greater<>());
  return certainty;
}

}  // namespace beltscan
