#include "core/recover/fitter.h"

#include <limits>
#include <numeric>
#include <utility>

#include "core/recover/signal.h"

namespace beltscan {
namespace {

// The blurs, in modules, that characters are first drawn with, and the share of the contrast that each
// leaves.
struct Blur {
  float deviation;
  float swing;
};
constexpr std::array<Blur, 7> kBlurs = {
    {{0.35F, 1}, {0.5F, 1}, {0.65F, 0.97F}, {0.8F, 0.92F}, {1, 0.83F}, {1.2F, 0.72F}, {1.5F, 0.58F}}};

// Modules in each element that is left: about 1.7 when sharp, and more as blur merges them.
constexpr Interval kModulesPerElement = {1.3F, 6.5F};
constexpr float kSharpModulesPerElement = 2.6F;
constexpr float kLossToBlur = 18;       // modules an element, at most, for a blur as wide as the pitch
constexpr float kFinestModule = 0.62F;  // pixels; nothing finer has ever read
constexpr float kModuleStep = 1.07F;
constexpr float kMaxBlur = 2;
constexpr float kMaxPerspective = 1.25F;  // the first module against the mean
constexpr float kMaxCurve = 1.35F;        // the same on a can
constexpr float kBlurCorrection = 0.9F;   // neighbouring edges flatten even the steepest
constexpr std::array<float, 4> kStartShifts = {-0.7F, -0.25F, 0.2F, 0.65F};  // modules
constexpr float kEnvelopeRadius = 5;                                         // pitches

// Every lattice is tried for a few characters, and only the best go on.
struct Heat {
  std::size_t width;
  std::size_t searches;  // that go on
};
constexpr std::array<Heat, 4> kHeats = {{{20, 99}, {10, 14}, {6, 10}, {5, 7}}};
constexpr std::size_t kBeamWidth = 5;
constexpr std::size_t kFixedBeamWidth = 16;
constexpr std::size_t kHeavyBlurBeamWidth = 32;
constexpr int kOpeningDigits = 2;
constexpr std::size_t kFixedToRefine = 5;
constexpr int kPolishRounds = 2;
constexpr std::size_t kCandidatesToPolish = 2;
constexpr float kWorthPolishing = 1.8F;  // times the best cost
constexpr float kEndTolerance = 1.5F;    // pitches
constexpr float kWorthFinishing = 2;     // times the best cost so far
constexpr float kHopelessCost = 0.09F;
constexpr float kHopelessError = 0.15F * 0.15F;
constexpr float kRoughError = 0.11F * 0.11F;
constexpr int kMaxCharacters = 120;
// Modules of blur.
constexpr float kHeavyBlur =
    1.2F;  // as the slopes show it: the right digit is then often not among the first few
constexpr float kHeavyFittedBlur = 0.9F;  // the same, as a fit has found it
constexpr float kFitsAnything = 1.2F;
// In heavy blur, a true symbol of any length fits better than this even before it is polished.
constexpr float kChanceError = 0.043F * 0.043F;

}  // namespace

// The profiles in one direction of reading.
struct Fitter::View {
  View(const Merged& merged, const Stripes& stripes, bool backwards)
      : reversed(backwards),
        last(static_cast<float>(merged.whole.size() - 1)),
        pitch(stripes.pitch),
        finest_module(kFinestModule / merged.whole.step),
        blur(stripes.blur) {
    profile = in_order(merged.whole, backwards);
    halves = {in_order(merged.halves[0], backwards), in_order(merged.halves[1], backwards)};
    for (const float end : stripes.ends[backwards ? 1 : 0]) starts.push_back(flipped(end));
    for (const float end : stripes.ends[backwards ? 0 : 1]) stops.push_back(flipped(end));

    const auto darkness_within = [&](float radius) {
      const Envelope envelope(profile, nearest(radius * stripes.pitch));
      std::vector<float> shares(profile.size());
      for (std::size_t i = 0; i < profile.size(); ++i)
        shares[i] = (envelope.high[i] - profile[i]) /
                    std::max(envelope.high[i] - envelope.low[i], stripes.contrast / 5 + 1);
      return Darkness(shares);
    };
    darkness = darkness_within(kEnvelopeRadius);
    overall_darkness = darkness_within(3 * kEnvelopeRadius);
  }

  // The stops that go with a start: those whose rank and its own add up to at most `unlikeliness`. The
  // outermost start goes with the outermost stop too, as in a tight crop.
  [[nodiscard]] std::vector<float> stops_for(std::size_t start, std::size_t unlikeliness) const {
    const bool is_outermost = starts[start] == std::ranges::min(starts);
    std::vector<float> chosen;
    for (std::size_t stop = 0; stop < stops.size(); ++stop) {
      if (start + stop <= unlikeliness || (is_outermost && stops[stop] == std::ranges::max(stops)))
        chosen.push_back(stops[stop]);
    }
    return chosen;
  }

  [[nodiscard]] Search::Stops near(std::vector<float> places) const {
    return {std::move(places), kEndTolerance * pitch};
  }

  [[nodiscard]] float flipped(float sample) const { return reversed ? last - sample : sample; }

  bool reversed;
  float last;
  float pitch;
  float finest_module;
  float blur;
  std::vector<float> profile;
  std::array<std::vector<float>, 2> halves;
  Darkness darkness;
  Darkness overall_darkness;  // for DataBar, which can go far without a wide bar
  std::vector<float> starts;
  std::vector<float> stops;
};

struct Fitter::Candidate {
  Candidate(const Parse& parse, const View& seen) : model(parse, seen.profile), view(&seen) {
    model.refine(2);
  }

  [[nodiscard]] float cost() const {
    const Parse& parse = model.parse();
    const float factor = handicap(
        view->pitch, (parse.bounds.back() - parse.bounds.front()) / model.offset_of(parse.glyphs.size()));
    return parse.cost * factor * factor * factor;
  }
  bool operator<(const Candidate& other) const { return cost() < other.cost(); }

  // A fit of free length with fine characters in heavy blur can take any shape.
  [[nodiscard]] bool fits_by_chance() const {
    const Parse& parse = model.parse();
    return parse.lattice->modules == 0 && parse.psf.blur() > kFitsAnything && parse.cost > kChanceError;
  }

  [[nodiscard]] bool is_same_kind_as(const Candidate& other) const {
    return view == other.view && model.parse().lattice->symbology == other.model.parse().lattice->symbology &&
           model.parse().glyphs.size() == other.model.parse().glyphs.size();
  }

  Model model;
  const View* view;
  bool polished = false;
};

struct Fitter::Runner {
  Search search;
  const View* view;
  std::size_t width;  // of its beam
};

void Fitter::seed(Search& search, const View& view, float start, Interval modules) {
  for (float module = modules.from; module < modules.to; module *= kModuleStep) {
    const float blur = kBlurCorrection * view.blur / module;
    if (blur > kMaxBlur || module < view.finest_module) continue;
    const auto* nearest_blur = std::min_element(kBlurs.begin(), kBlurs.end(), [&](Blur a, Blur b) {
      return std::abs(a.deviation - blur) < std::abs(b.deviation - blur);
    });
    const std::pair key(&search.lattice(), static_cast<int>(nearest_blur - kBlurs.begin()));
    TemplateBank& templates =
        banks_.try_emplace(key, search.lattice(), PointSpread{nearest_blur->deviation, 0.5F, 0})
            .first->second;
    for (const float shift : kStartShifts)
      search.seed(start + shift * module, module, templates, nearest_blur->swing);
  }
}

void Fitter::finish(Search& search, std::size_t width, float worth_below) {
  const std::size_t scale = effort_ == Effort::kMax ? 3 : 1;
  for (int count = 0; count < kMaxCharacters && search.advance(scale * width) && search.cost() < worth_below;)
    ++count;
  work_ += search.work();
}

std::vector<Fitter::Candidate> Fitter::search_broadly(std::span<const View> views) {
  std::vector<Runner> runners;
  for (const Lattice& lattice : lattices()) {
    for (const View& view : views) {
      if (lattice.symbology == Symbology::kDataBar) continue;
      // Sharp stripes have lost no elements.
      const float most = std::min(kModulesPerElement.to,
                                  std::max(kSharpModulesPerElement, kLossToBlur * view.blur / view.pitch));
      Interval modules = {view.pitch / most, view.pitch / kModulesPerElement.from};
      if (lattice.modules > 0) {
        const float mean = (view.stops[0] - view.starts[0]) / static_cast<float>(lattice.modules);
        modules = {std::max(modules.from, mean / kMaxPerspective),
                   std::min(modules.to, mean * kMaxPerspective)};
      }
      Search search(lattice, view.darkness, view.pitch, view.near(view.stops));
      for (const float start : std::span(view.starts).first(std::min<std::size_t>(view.starts.size(), 2)))
        seed(search, view, start, modules);
      runners.push_back({std::move(search), &view, kBeamWidth});
    }
  }
  std::vector<Runner*> ranks(runners.size());
  std::iota(ranks.begin(), ranks.end(), runners.data());
  for (const Heat heat : kHeats) {
    for (Runner* runner : ranks) runner->search.advance(heat.width);
    std::ranges::stable_sort(ranks, {}, [](const Runner* runner) { return runner->search.cost(); });
    if (effort_ != Effort::kMax) ranks.resize(std::min(ranks.size(), heat.searches));
  }

  std::vector<Candidate> candidates;
  float worth_below = kHopelessCost;
  for (Runner* runner : ranks) {
    auto& [search, view, width] = *runner;
    finish(search, width, worth_below);
    const auto parse = search.best();
    if (!parse || parse->cost > worth_below) continue;
    worth_below = std::min(worth_below, kWorthFinishing * parse->cost);
    candidates.emplace_back(*parse, *view);
  }
  return candidates;
}

// Adds a search for a symbol of a fixed length from `start` to any of `stops`.
void Fitter::add_search(const Lattice& lattice, const View& view, float start, std::vector<float> stops,
                        std::vector<Runner>& runners) {
  const auto mean_to = [&](float stop) { return (stop - start) / static_cast<float>(lattice.modules); };
  std::erase_if(stops, [&](float stop) {
    return mean_to(stop) < view.pitch / kModulesPerElement.to || mean_to(stop) > view.pitch;
  });
  if (stops.empty()) return;
  const auto [nearest_stop, furthest_stop] = std::ranges::minmax(stops);
  const bool is_databar = lattice.symbology == Symbology::kDataBar;
  Search search(lattice, is_databar ? view.overall_darkness : view.darkness, view.pitch,
                view.near(std::move(stops)));
  search.aim_at_stops();
  const float spread = is_databar ? kModuleStep * kModuleStep : kMaxCurve;
  seed(search, view, start, {mean_to(nearest_stop) / spread, mean_to(furthest_stop) * spread});
  const std::size_t width =
      view.blur > kHeavyBlur * mean_to(nearest_stop) ? kHeavyBlurBeamWidth : kFixedBeamWidth;
  runners.push_back({std::move(search), &view, is_databar ? kBeamWidth : width});
}

std::vector<Fitter::Candidate> Fitter::search_fixed(std::span<const View> views, Scope scope) {
  std::vector<Runner> runners;
  for (const Lattice& lattice : lattices()) {
    if (lattice.modules == 0 || !(lattice.symbology == Symbology::kDataBar ? scope.databar : scope.retail))
      continue;
    // Only EAN-13 is common enough to be worth the unlikely ends.
    const std::size_t unlikeliness = lattice.symbology == Symbology::kEan13 ? 4 : 1;
    for (const View& view : views) {
      for (std::size_t start = 0; start < view.starts.size(); ++start)
        add_search(lattice, view, view.starts[start], view.stops_for(start, unlikeliness), runners);
    }
  }
  for (Runner& runner : runners) {
    runner.search.advance(kHeats[0].width);
    for (int count = 0; count < kOpeningDigits; ++count) runner.search.advance(runner.width);
  }
  // The likeliest go first, so that the others can be given up early.
  std::ranges::stable_sort(runners, {}, [](const Runner& runner) { return runner.search.cost(); });
  std::vector<std::pair<Parse, const View*>> parses;
  float worth_below = kHopelessCost;
  for (auto& [search, view, width] : runners) {
    finish(search, width, worth_below);
    for (Parse& parse : search.best_for_each_stop()) {
      worth_below = std::min(worth_below, kWorthFinishing * parse.cost);
      parses.emplace_back(std::move(parse), view);
    }
  }
  std::stable_sort(parses.begin(), parses.end(),
                   [](const auto& a, const auto& b) { return a.first.cost < b.first.cost; });
  std::vector<Candidate> candidates;
  for (const auto& [parse, view] : parses) {
    if (candidates.size() < kFixedToRefine || parse.lattice->symbology == Symbology::kDataBar)
      candidates.emplace_back(parse, *view);
  }
  return candidates;
}

// Searches again, with the point spread function and the light that fitting has found.
void Fitter::polish(Candidate& candidate) {
  if (std::exchange(candidate.polished, true)) return;
  for (int round = 0; round < kPolishRounds; ++round) {
    Model& model = candidate.model;
    model.refine(2);
    const Parse& fitted = model.parse();
    const Darkness darkness(model.darkness());
    TemplateBank templates(*fitted.lattice, fitted.psf);
    Search search(*fitted.lattice, darkness, candidate.view->pitch,
                  candidate.view->near({fitted.bounds.back()}));
    const float module = (fitted.bounds[2] - fitted.bounds[0]) / model.offset_of(2);
    for (const float shift : {-0.3F, 0.F, 0.3F})
      search.seed(fitted.bounds[0] + shift * module, module, templates, 1);
    search.advance(3);
    const bool is_doubtful = fitted.lattice->modules > 0 && fitted.psf.blur() > kHeavyFittedBlur;
    finish(search, is_doubtful ? kFixedBeamWidth + kBeamWidth : kBeamWidth, kHopelessCost);
    const auto again = search.best();
    if (!again || again->glyphs == fitted.glyphs) return;
    Candidate other(*again, *candidate.view);
    if (candidate < other) return;
    candidate.model = std::move(other.model);
  }
}

bool Fitter::fit(const Merged& merged, const Stripes& stripes, Scope scope,
                 const std::function<bool(const Fit&)>& accept) {
  const std::array views = {View(merged, stripes, false), View(merged, stripes, true)};
  std::vector<Candidate> candidates = search_broadly(views);
  std::optional<Fit> refused;
  const auto accepts_best = [&](float rival_cost) {
    const auto best = choose(candidates, rival_cost, refused);
    if (best) refused = best;
    return best && accept(*best);
  };
  constexpr float kNoRival = std::numeric_limits<float>::max();
  if (accepts_best(kNoRival)) return true;
  if (scope.retail || scope.databar) {
    for (Candidate& candidate : search_fixed(views, scope)) candidates.push_back(std::move(candidate));
    if (accepts_best(kNoRival)) return true;
  }
  const auto least = std::ranges::min_element(candidates, {}, &Candidate::cost);
  came_near_ = least != candidates.end() && least->model.parse().cost <= kHopelessError;
  if (!came_near_ || least->model.parse().psf.blur() < kFitsAnything) return false;
  // Fine characters in heavy blur can take any shape, and so outdo the true ones wherever those have a flaw.
  const float best_cost = least->cost();
  std::erase_if(candidates, [](const Candidate& one) {
    return one.model.parse().psf.blur() >= kFitsAnything || one.model.parse().cost > kRoughError;
  });
  return accepts_best(best_cost);
}

std::optional<Fit> Fitter::choose(std::vector<Candidate>& candidates, float rival_cost,
                                  const std::optional<Fit>& known) {
  if (candidates.empty()) return std::nullopt;
  std::stable_sort(candidates.begin(), candidates.end());
  const float worth_below = kWorthPolishing * candidates.front().cost();
  for (Candidate& candidate : std::span(candidates).first(std::min(candidates.size(), kCandidatesToPolish))) {
    if (candidate.cost() <= worth_below && candidate.model.parse().cost < 2 * kHopelessError &&
        !candidate.fits_by_chance())
      polish(candidate);
  }
  Candidate& best = *std::min_element(candidates.begin(), candidates.end());
  if (best.model.parse().cost > kHopelessError || best.fits_by_chance()) return std::nullopt;
  if (known && known->parse.lattice == best.model.parse().lattice &&
      known->parse.glyphs == best.model.parse().glyphs)
    return std::nullopt;
  const float pair_margin = settle_characters(best.model);

  float runner_up = rival_cost / std::max(best.cost(), std::numeric_limits<float>::min());
  for (const Candidate& other : candidates) {
    if (!other.is_same_kind_as(best)) runner_up = std::min(runner_up, other.cost() / best.cost());
  }
  const Parse& parse = best.model.parse();
  const View& view = *best.view;
  const auto [from, to] =
      std::minmax({view.flipped(parse.bounds.front()), view.flipped(parse.bounds.back())});
  return Fit{parse,
             {from, to},
             view.reversed,
             runner_up,
             weigh_rivals(best.model, {view.halves[0], view.halves[1]}),
             pair_margin};
}

}  // namespace beltscan
