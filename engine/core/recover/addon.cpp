#include "core/recover/addon.h"

#include "core/recover/signal.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

// Modules.
constexpr Interval kGap = {6, 13.5F};
constexpr float kGapStep = 0.4F;
constexpr float kShortest = 20;
constexpr float kLeastInk = 0.2F;  // of the symbol's contrast, on the whole
constexpr std::size_t kBeamWidth = 12;

}  // namespace

std::optional<AddonFit> fit_addon(const Merged& merged, const Parse& symbol, bool reversed) {
  const std::vector<float> profile = in_order(merged.whole, reversed);
  const float end = symbol.bounds.back();
  const float module = (end - symbol.bounds.front()) / static_cast<float>(symbol.lattice->modules);
  if (end + (kGap.from + kShortest) * module >= static_cast<float>(profile.size())) return std::nullopt;
  Model main(symbol, profile);
  main.refine(1);
  const std::vector<float> darkness = main.darkness();
  if (value_at(smoothed(darkness, nearest(6 * module)), end + kShortest * module) < kLeastInk)
    return std::nullopt;

  const Darkness fine(darkness);
  std::optional<Model> best;
  for (const Lattice& lattice : traits_of(symbol.lattice->symbology).addons()) {
    TemplateBank templates(lattice, main.parse().psf);
    Search search(lattice, fine, 2 * module, {{end}, static_cast<float>(profile.size())});
    for (float gap = kGap.from; gap < kGap.to; gap += kGapStep)
      search.seed(end + gap * module, module, templates, 1);
    for (bool goes_on = true; goes_on;) goes_on = search.advance(kBeamWidth);
    const auto parse = search.best();
    if (!parse) continue;
    Model model(*parse, profile);
    model.refine(3);
    settle_characters(model);
    if (!best || model.parse().cost < best->parse().cost) best = std::move(model);
  }
  if (!best) return std::nullopt;
  AddonFit fit{
      widths_of(best->parse()), best->parse().cost,
      weigh_rivals(*best, {in_order(merged.halves[0], reversed), in_order(merged.halves[1], reversed)})};
  fit.widths.front() = (best->parse().bounds.front() - end) / module;
  return fit;
}

}  // namespace beltscan
