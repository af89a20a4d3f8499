#include "core/recover/blurred_ink.h"

#include "core/recover/substitutes.h"

namespace beltscan {
namespace {

constexpr int kRounds = 4;
constexpr float kClearMargin = 1.5F;  // times the error, which the faults add to for every reading
constexpr float kLeastSlack = 0.03F;  // of the contrast
constexpr float kModulesInAGrey = 4;  // for the limits on scatter, which are of edges
// Modules.
constexpr float kClearlyCheaper = 0.1F;
constexpr float kLeastGap = 0.03F;

// What a stretch of residuals shows beyond their scatter, in modules of ink.
struct Tally {
  float excess = 0;
  float missing = 0;
  float widest_gap = 0;
  int gaps = 0;

  [[nodiscard]] float cost() const { return kInkInASpace * excess + missing; }
};

// Where a profile is darker or lighter than the picture of a model.
class Residue {
 public:
  Residue(const Model& model, std::span<const float> profile) : residuals_(model.residuals(profile)) {
    std::vector<float> sizes(residuals_.size());
    std::ranges::transform(residuals_, sizes.begin(), [](float residual) { return std::abs(residual); });
    scatter_ = 1.5F * median(sizes);
  }

  [[nodiscard]] float scatter() const { return scatter_; }
  [[nodiscard]] float slack() const { return 2 * scatter_ + kLeastSlack; }

  // `change` is to the picture, from `first` on.
  [[nodiscard]] Tally weigh(int first, int count, std::span<const float> change = {}) const {
    Tally tally;
    float gap = 0;
    for (int i = 0; i < count; ++i) {
      const float residual = residuals_[first + i] - (change.empty() ? 0 : change[i]);
      const float missing = std::max(-residual - slack(), 0.F) * Model::kStep;
      tally.excess += std::max(residual - slack(), 0.F) * Model::kStep;
      tally.missing += missing;
      tally.gaps += gap <= kLeastGap && gap + missing > kLeastGap ? 1 : 0;
      gap = missing > 0 ? gap + missing : 0;
      tally.widest_gap = std::max(tally.widest_gap, gap);
    }
    return tally;
  }

 private:
  std::vector<float> residuals_;
  float scatter_;
};

std::vector<InkFit::Character> weigh_characters(const Model& model, const Residue& residue) {
  const auto sample_of = [&](std::size_t place) {
    return nearest((model.offset_of(place) + Model::kMargin) / Model::kStep);
  };
  Substitutes substitutes(model);
  std::vector<InkFit::Character> characters;
  for (std::size_t place = 0; place < model.parse().glyphs.size(); ++place) {
    const Tally inside = residue.weigh(sample_of(place), sample_of(place + 1) - sample_of(place));
    InkFit::Character character{inside.excess, inside.missing, kNearRival, {}};
    std::optional<Tally> own;
    substitutes.for_each_at(place, [&](const Rival& rival) {
      if (!own) own = residue.weigh(rival.first, count_of(rival.change));
      const Tally other = residue.weigh(rival.first, count_of(rival.change), rival.change);
      const float margin = other.cost() - own->cost();
      if (margin >= kNearRival) return;
      const float more_ink = kInkInASpace * (other.excess - own->excess);
      const bool has_moved = own->missing + own->excess > kMoved;
      const bool widens_a_gap = has_moved && other.gaps <= std::max(own->gaps, 1);
      character.rivals.push_back({rival.glyph, margin, widens_a_gap && more_ink < kAsGood});
      if (widens_a_gap && own->widest_gap > kWideGap)
        character.excused_margin = std::min(character.excused_margin, more_ink);
    });
    std::ranges::stable_sort(character.rivals, {}, &InkFit::Rival::margin);
    characters.push_back(std::move(character));
  }
  return characters;
}

}  // namespace

InkFit fit_blurred_ink(const Fit& fit, const GreyProfile& profile) {
  const std::vector<float> greys = in_order(profile, fit.reversed);
  std::vector<float> mended;
  Model model(fit.parse, greys);
  // The faults have bent the fit. It straightens on a profile in which they are filled in.
  for (int round = 0; round < kRounds; ++round) {
    const Residue residue(model, greys);
    const std::vector<InkFit::Character> characters = weigh_characters(model, residue);
    for (std::size_t place = 0; place < characters.size(); ++place) {
      const std::vector<InkFit::Rival>& rivals = characters[place].rivals;
      if (!rivals.empty() && rivals[0].margin < -kClearlyCheaper) model.substitute(place, rivals[0].glyph);
    }
    mended = model.filled_in(greys, residue.scatter());
    model = Model(model.parse(), mended);
    model.refine(2);
  }
  const Residue residue(model, greys);
  return {.parse = model.parse(),
          .characters = weigh_characters(model, residue),
          .extent = fit.extent,
          .reversed = fit.reversed,
          .modules = modules_of(fit.parse),
          .widest_gap = residue.weigh(0, model.samples()).widest_gap,
          .scatter = kModulesInAGrey * residue.scatter(),
          .edges_seen = 1,
          .runner_up = fit.runner_up >= kClearMargin ? kFarBehind : 0};
}

}  // namespace beltscan
