#include "core/recover/ink_fit.h"

#include <limits>

#include "core/recover/ink_search.h"
#include "core/recover/signal.h"

namespace beltscan {
namespace {

// Modules.
constexpr std::array<float, 3> kGates = {0.5F, 0.4F, 0.3F};  // for an edge to count, round by round
constexpr float kReach = 16;                                 // of the edges that place one bound
constexpr float kLeastScatter = 0.03F;
constexpr float kMostSlack = 0.3F;
constexpr float kNearRival = 4;
constexpr float kWideGap = 0.7F;  // a blank that lacks so much ink may lack any more

// A parse on an exact grid: every edge that is in its place helps to set the bounds near it, the ink spread
// and the ratio.
class Layout {
 public:
  Layout(const Parse& parse, const Marks& marks) : parse_(parse), wide_(parse.lattice->wide) {
    for (const float gate : kGates) {
      find_edges(marks, gate);
      measure_widths();
      find_edges(marks, gate);
      place_bounds();
    }
    find_edges(marks, kGates.back());
    std::vector<float> errors;
    for (const Edge& edge : edges_) errors.push_back(edge.error ? std::abs(*edge.error) : kGates.back());
    scatter_ = std::max(1.5F * median(errors), kLeastScatter);
  }

  [[nodiscard]] const Parse& parse() const { return parse_; }
  [[nodiscard]] float scatter() const { return scatter_; }
  [[nodiscard]] float modules() const { return offsets_.back(); }
  [[nodiscard]] float edges_seen() const {
    return static_cast<float>(
               std::ranges::count_if(edges_, [](const Edge& edge) { return edge.error.has_value(); })) /
           static_cast<float>(edges_.size());
  }
  [[nodiscard]] float module_at(std::size_t place) const {
    return (parse_.bounds[place + 1] - parse_.bounds[place]) / (offsets_[place + 1] - offsets_[place]);
  }

  // Calls `visit(samples, is_bar)` for the part of each element of a glyph that is beyond the edges' scatter.
  // `more` is added to the ratio.
  template <typename Visit>
  void for_each_core(std::size_t place, int glyph, float more, const Visit& visit) const {
    const float slack = std::min(2 * scatter_ + kLeastScatter, kMostSlack);
    const float module =
        (parse_.bounds[place + 1] - parse_.bounds[place]) / width_of(parse_.pattern_at(place), wide_ + more);
    bool is_bar = parse_.set_at(place).begins_with_bar;
    float from = parse_.bounds[place];
    for (const char element : parse_.set_at(place).patterns[glyph]) {
      const float to = from + width_of(element, wide_ + more) * module;
      const Interval core = Interval{from, to}.widened(((is_bar ? ink_ : -ink_) / 2 - slack) * module);
      visit(core.size() > 0 ? core : Interval{core.middle(), core.middle()}, is_bar);
      from = to;
      is_bar = !is_bar;
    }
  }

 private:
  struct Edge {
    float offset;  // modules from the symbol's start
    float place;   // samples, with the ink spread left out
    float module;
    char element;  // that it begins
    bool begins_bar;
    std::optional<float> error;  // modules
  };

  void find_edges(const Marks& marks, float gate) {
    edges_.clear();
    offsets_.assign(1, 0);
    for (std::size_t place = 0; place < parse_.glyphs.size(); ++place) {
      offsets_.push_back(offsets_.back() + width_of(parse_.pattern_at(place), wide_));
      const float module = module_at(place);
      bool is_bar = parse_.set_at(place).begins_with_bar;
      float offset = 0;
      const bool is_last = place + 1 == parse_.glyphs.size();
      for (const char element : parse_.pattern_at(place) + (is_last ? "0" : "")) {
        const float at = parse_.bounds[place] + offset * module;
        const auto error = marks.edge_near(at + (is_bar ? -ink_ : ink_) / 2 * module, is_bar, gate * module);
        edges_.push_back({offsets_[place] + offset, at, module, element, is_bar,
                          error ? std::optional(*error / module) : std::nullopt});
        offset += width_of(element, wide_);
        is_bar = !is_bar;
      }
    }
  }

  void measure_widths() {
    std::vector<float> spreads;
    std::array<float, 2> sums{};  // of the narrow elements, and of the wide ones
    std::array<float, 2> counts{};
    for (std::size_t i = 0; i + 1 < edges_.size(); ++i) {
      const auto [error, next] = std::pair(edges_[i].error, edges_[i + 1].error);
      if (!error || !next) continue;
      spreads.push_back(edges_[i].begins_bar ? *next - *error : *error - *next);
      const std::size_t kind = edges_[i].element == 'w' ? 1 : 0;
      sums[kind] += width_of(edges_[i].element, wide_) + *next - *error;
      counts[kind] += 1;
    }
    if (!spreads.empty()) ink_ += median(spreads);
    if (counts[0] > 0 && counts[1] > 0)
      wide_ = std::clamp(sums[1] / counts[1] * counts[0] / sums[0], 1.7F, 3.6F);
  }

  void place_bounds() {
    std::vector<float> bounds;
    auto first = edges_.begin();
    for (const float offset : offsets_) {
      while (first->offset < offset - kReach) ++first;
      LineFit line;
      for (auto edge = first; edge != edges_.end() && edge->offset < offset + kReach; ++edge) {
        // An edge that is not seen holds the grid where it was, a little.
        const float weight = edge->error ? 1 / (1 + square(*edge->error / 0.15F)) : 0.01F;
        line.add(edge->offset - offset, edge->place + edge->error.value_or(0) * edge->module,
                 weight * (1 - std::abs(edge->offset - offset) / kReach));
      }
      bounds.push_back(bounds.empty() ? line.at(0) : std::max(line.at(0), bounds.back() + 1));
    }
    parse_.bounds = std::move(bounds);
  }

  Parse parse_;
  float wide_;
  float ink_ = 0;
  float scatter_ = 0;
  std::vector<float> offsets_;
  std::vector<Edge> edges_;
};

struct Cost {
  float excess = 0;
  float missing = 0;

  [[nodiscard]] float total() const { return kInkInASpace * excess + missing; }
};

// Ink that is missing in one of the `excused` blanks costs nothing.
Cost cost_of(const Layout& layout, std::size_t place, int glyph, const Marks& marks,
             std::span<const Interval> excused = {}, float more = 0) {
  Cost cost;
  const float module = layout.module_at(place);
  layout.for_each_core(place, glyph, more, [&](Interval core, bool is_bar) {
    const float ink = marks.ink_before(core.to) - marks.ink_before(core.from);
    if (!is_bar) {
      cost.excess += ink / module;
      return;
    }
    cost.missing += (core.size() - ink) / module;
    for (const Interval blank : excused) cost.missing -= std::max(blank.overlap(core), 0.F) / module;
  });
  return cost;
}

// Blur makes the ratio seem less than it is, and the grid has bent towards the chosen characters. A rival
// gets the ratio that suits it.
float least_cost_of(const Layout& layout, std::size_t place, int glyph, const Marks& marks,
                    std::span<const Interval> excused) {
  constexpr std::array<float, 3> kMore = {0, -0.25F, 0.45F};
  float least = std::numeric_limits<float>::max();
  for (const float more : std::span(kMore).first(layout.parse().lattice->wide > 0 ? kMore.size() : 1))
    least = std::min(least, cost_of(layout, place, glyph, marks, excused, more).total());
  return least;
}

struct Gap {
  Interval blank;
  float missing;
};

// The blanks that reach into bars.
std::vector<Gap> find_gaps(const Layout& layout, const Marks& marks) {
  std::vector<Gap> gaps;
  const Parse& parse = layout.parse();
  for (std::size_t place = 0; place < parse.glyphs.size(); ++place) {
    layout.for_each_core(place, parse.glyphs[place].index, 0, [&](Interval core, bool is_bar) {
      for (float at = core.from; is_bar && at < std::min(core.to, marks.last_sample());) {
        const Interval blank = marks.blank_at(at);
        const float missing = blank.overlap(core) / layout.module_at(place);
        if (missing > 0 && (gaps.empty() || gaps.back().blank.to != blank.to)) gaps.push_back({blank, 0});
        if (missing > 0) gaps.back().missing += missing;
        at = blank.to;
      }
    });
  }
  return gaps;
}

InkFit weigh(const Parse& parse, const Marks& marks) {
  const Layout layout(parse, marks);
  InkFit fit{.parse = layout.parse(),
             .characters = {},
             .extent = {},
             .modules = layout.modules(),
             .scatter = layout.scatter(),
             .edges_seen = layout.edges_seen()};
  std::vector<Interval> excused;
  for (const Gap& gap : find_gaps(layout, marks)) {
    fit.widest_gap = std::max(fit.widest_gap, gap.missing);
    if (gap.missing > kWideGap) excused.push_back(gap.blank);
  }
  for (std::size_t place = 0; place < parse.glyphs.size(); ++place) {
    const int chosen = parse.glyphs[place].index;
    const Cost own = cost_of(layout, place, chosen, marks);
    const float own_excused = cost_of(layout, place, chosen, marks, excused).total();
    InkFit::Character character{own.excess, own.missing, kNearRival, {}};
    for (int glyph = 0; glyph < count_of(parse.set_at(place).patterns); ++glyph) {
      if (glyph == chosen) continue;
      const float lead = least_cost_of(layout, place, glyph, marks, {}) - own.total();
      if (lead < kNearRival) character.rivals.push_back({glyph, lead});
      if (!excused.empty())
        character.excused_lead = std::min(character.excused_lead,
                                          least_cost_of(layout, place, glyph, marks, excused) - own_excused);
    }
    std::ranges::stable_sort(character.rivals, {}, &InkFit::Rival::lead);
    fit.characters.push_back(std::move(character));
  }
  return fit;
}

// The search chose on a rough grid. This puts in what costs less on the exact one.
InkFit settled(const Parse& parse, const Marks& marks) {
  InkFit fit = weigh(parse, marks);
  Parse better = parse;
  for (std::size_t place = 0; place < fit.characters.size(); ++place) {
    const std::vector<InkFit::Rival>& rivals = fit.characters[place].rivals;
    if (!rivals.empty() && rivals[0].lead < 0) better.glyphs[place].index = rivals[0].glyph;
  }
  return better.glyphs == parse.glyphs ? fit : weigh(better, marks);
}

struct Trial {
  Parse parse;
  bool reversed;
};

void search_both_ways(const Lattice& lattice, const std::array<Marks, 2>& marks, const Stripes& stripes,
                      std::vector<Trial>& trials) {
  for (const bool reversed : {false, true}) {
    std::array ends = stripes.ends;
    if (reversed) std::swap(ends[0], ends[1]);
    for (std::vector<float>& places : ends) {
      for (float& place : places) place = reversed ? marks[0].last_sample() - place : place;
    }
    const auto starts = std::span(ends[0]).first(std::min<std::size_t>(ends[0].size(), 2));
    if (auto parse = search_marks(lattice, marks[reversed ? 1 : 0], starts, ends[1], stripes.pitch))
      trials.push_back({std::move(*parse), reversed});
  }
}

}  // namespace

std::optional<InkFit> fit_ink(const GreyProfile& profile, const Stripes& stripes, bool with_databar) {
  const Marks forwards(profile, stripes);
  const std::array marks = {forwards, forwards.reversed()};
  std::vector<Trial> trials;
  for (const Lattice& lattice : lattices()) {
    if (lattice.symbology != Symbology::kDataBar) search_both_ways(lattice, marks, stripes, trials);
  }
  const auto cost_of = [](const Trial& trial) { return trial.parse.cost; };
  constexpr float kGoodFit = 4;
  if (with_databar && (trials.empty() || std::ranges::min(trials, {}, cost_of).parse.cost > kGoodFit))
    search_both_ways(*std::ranges::find(lattices(), Symbology::kDataBar, &Lattice::symbology), marks, stripes,
                     trials);
  if (trials.empty()) return std::nullopt;
  std::ranges::stable_sort(trials, {}, cost_of);
  const auto& [parse, reversed] = trials.front();
  InkFit fit = settled(parse, marks[reversed ? 1 : 0]);
  fit.reversed = reversed;
  fit.extent = {fit.parse.bounds.front(), fit.parse.bounds.back()};
  if (reversed)
    fit.extent = {forwards.last_sample() - fit.extent.to, forwards.last_sample() - fit.extent.from};
  const auto other = std::ranges::find_if(trials, [&](const Trial& trial) {
    return trial.reversed != fit.reversed || trial.parse.lattice->symbology != fit.parse.lattice->symbology ||
           trial.parse.glyphs.size() != fit.parse.glyphs.size();
  });
  fit.runner_up = other == trials.end() ? std::numeric_limits<float>::max() : other->parse.cost - parse.cost;
  return fit;
}

}  // namespace beltscan
