#include "core/read/evidence.h"

#include <algorithm>
#include <functional>

namespace beltscan {
namespace {

// Stands for a margin where there is no rival at all, so that every measurement can be printed.
constexpr float kUnrivalled = 10'000;

// The value at `rank` of sorted ones, or the last.
float ranked(const std::vector<float>& sorted, std::size_t rank) {
  return sorted.empty() ? 0 : std::min(sorted[std::min(rank, sorted.size() - 1)], kUnrivalled);
}

}  // namespace

Evidence evidence_of(const ScanlineMatch& hit) {
  using enum Measure;
  const Clarity& clarity = hit.match.clarity;
  constexpr float kHarmless = 0.06F;  // what even the best print loses of a margin
  const float usual_loss = kHarmless + 1 - clarity.usual();
  Evidence evidence = {{kLeastMargin, clarity.least},
                       {kSecondMargin, clarity.second},
                       {kUsualMargin, clarity.usual()},
                       {kOddMargin, (1 - clarity.least) / usual_loss},
                       {kSecondOddMargin, (1 - clarity.second) / usual_loss},
                       {kOuterBar, hit.outer_bar_depth}};
  if (clarity.odd_width > 0)
    evidence.insert(evidence.end(),
                    {{kOddWidth, clarity.odd_width}, {kOddLoneWidth, clarity.odd_lone_width}});
  return evidence;
}

Evidence evidence_of(const Fit& fit) {
  using enum Measure;
  const Certainty& certainty = fit.certainty;
  return {{kFitError, std::sqrt(fit.parse.cost)},
          {kBlur, fit.parse.psf.blur()},
          {kBarGrowth, std::abs(fit.parse.psf.bar_growth)},
          {kLeastFitMargin, ranked(certainty.margins, 0)},
          {kSecondFitMargin, ranked(certainty.margins, 1)},
          {kThirdFitMargin, ranked(certainty.margins, 2)},
          {kUsualFitMargin, ranked(certainty.margins, certainty.margins.size() / 2)},
          {kPairFitMargin, std::min(fit.pair_margin, kUnrivalled)},
          {kOddError, certainty.oddness(ranked(certainty.errors, 0))},
          {kSecondOddError, certainty.oddness(ranked(certainty.errors, 1))},
          {kEndError, certainty.oddness(certainty.end_error)},
          {kRunnerUp, std::min(fit.runner_up, kUnrivalled)}};
}

Evidence evidence_of(const InkFit& fit, std::optional<std::size_t> chosen_by_check) {
  using enum Measure;
  std::vector<float> missing;
  std::vector<float> margins;
  std::vector<float> void_margins;
  float all_missing = 0;
  float excess = 0;
  float changeable = 0;
  for (std::size_t place = 0; place < fit.characters.size(); ++place) {
    const InkFit::Character& character = fit.characters[place];
    all_missing += character.missing;
    excess = std::max(excess, character.excess);
    if (place == chosen_by_check) continue;
    missing.push_back(character.missing);
    margins.push_back(character.margin());
    void_margins.push_back(std::min(character.excused_margin, margins.back()));
    changeable += std::ranges::any_of(character.rivals, &InkFit::Rival::may_be_original) ? 1 : 0;
  }
  std::ranges::sort(missing, std::greater());
  std::ranges::sort(margins);
  std::ranges::sort(void_margins);
  return {{kEdgesOnGrid, fit.edges_seen},
          {kEdgeScatter, fit.scatter},
          {kInkInSpaces, excess},
          {kWidestVoid, fit.widest_gap},
          {kMostMissing, ranked(missing, 0)},
          {kSecondMissing, ranked(missing, 1)},
          {kEndMissing, std::max(fit.characters.front().missing, fit.characters.back().missing)},
          {kMissingShare, all_missing / fit.modules},
          {kLeastInkMargin, ranked(margins, 0)},
          {kSecondInkMargin, ranked(margins, 1)},
          {kLeastVoidMargin, ranked(void_margins, 0)},
          {kSecondVoidMargin, ranked(void_margins, 1)},
          {kChangeable, changeable},
          {kInkRunnerUp, std::min(fit.runner_up, kFarBehind)}};
}

std::string characters_of(const Parse& parse, std::optional<std::size_t> chosen_by_check) {
  std::string characters;
  for (std::size_t place = 0; place < parse.glyphs.size(); ++place) {
    const std::string& pattern = parse.pattern_at(place);
    characters += place == 0 ? "" : " ";
    characters += place == chosen_by_check ? std::string(pattern.size(), '?') : pattern;
  }
  return characters;
}

}  // namespace beltscan
