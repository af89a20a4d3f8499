#include "core/recover/ink_fit.h"

#include <limits>

#include "core/numbers.h"
#include "core/recover/ink_grid.h"
#include "core/recover/ink_search.h"

namespace beltscan {
namespace {

// Counting a rival's cost stops at this margin, which leaves room for rounding.
constexpr float kNoRival = 1.01F * kNearRival;

struct Cost {
  float excess = 0;
  float missing = 0;

  [[nodiscard]] float total() const { return kInkInASpace * excess + missing; }
};

// Ink that is missing in one of the `excused` blanks costs nothing. Counting stops at `most`.
Cost cost_of(const InkGrid& grid, std::size_t place, int glyph, const Marks& marks,
             std::span<const Interval> excused = {}, float more = 0,
             float most = std::numeric_limits<float>::max()) {
  Cost cost;
  const float module = grid.module_at(place);
  grid.for_each_core(place, glyph, more, [&](Interval core, bool is_bar) {
    const float ink = marks.ink_before(core.to) - marks.ink_before(core.from);
    if (!is_bar) {
      cost.excess += ink / module;
      return cost.total() < most;
    }
    cost.missing += (core.size() - ink) / module;
    for (const Interval blank : excused) cost.missing -= std::max(blank.overlap(core), 0.F) / module;
    return true;
  });
  return cost;
}

// Blur makes the ratio seem less than it is, and the grid has bent towards the chosen characters. A rival
// gets the ratio that suits it.
float least_cost_of(const InkGrid& grid, std::size_t place, int glyph, const Marks& marks,
                    std::span<const Interval> excused, float least) {
  constexpr std::array<float, 3> kMore = {0, -0.25F, 0.45F};
  for (const float more : std::span(kMore).first(grid.parse().lattice->wide > 0 ? kMore.size() : 1))
    least = std::min(least, cost_of(grid, place, glyph, marks, excused, more, least).total());
  return least;
}

struct Gap {
  Interval blank;
  float missing;
};

// The blanks that reach into bars.
std::vector<Gap> find_gaps(const InkGrid& grid, const Marks& marks) {
  std::vector<Gap> gaps;
  const Parse& parse = grid.parse();
  for (std::size_t place = 0; place < parse.glyphs.size(); ++place) {
    grid.for_each_core(place, parse.glyphs[place].index, 0, [&](Interval core, bool is_bar) {
      for (float at = core.from; is_bar && at < std::min(core.to, marks.last_sample());) {
        const Interval blank = marks.blank_at(at);
        const float missing = blank.overlap(core) / grid.module_at(place);
        if (missing > 0 && (gaps.empty() || gaps.back().blank.to != blank.to)) gaps.push_back({blank, 0});
        if (missing > 0) gaps.back().missing += missing;
        at = blank.to;
      }
      return true;
    });
  }
  return gaps;
}

// The blanks that are wider or narrower than the spaces in them.
std::vector<Interval> find_moved_blanks(const InkGrid& grid, const Marks& marks, std::span<const Gap> gaps) {
  std::vector<Interval> moved;
  for (const Gap& gap : gaps) {
    if (gap.missing > kMoved) moved.push_back(gap.blank);
  }
  const Parse& parse = grid.parse();
  for (std::size_t place = 0; place < parse.glyphs.size(); ++place) {
    grid.for_each_core(place, parse.glyphs[place].index, 0, [&](Interval core, bool is_bar) {
      if (!is_bar && marks.ink_before(core.to) - marks.ink_before(core.from) > kMoved * grid.module_at(place))
        moved.push_back(marks.blank_at(core.middle()));
      return true;
    });
  }
  return moved;
}

bool may_be_original(const InkGrid& grid, std::size_t place, int glyph, const Marks& marks,
                     std::span<const Interval> moved) {
  const Interval own = {grid.parse().bounds[place], grid.parse().bounds[place + 1]};
  return std::ranges::any_of(moved, [&](const Interval& blank) {
    const auto cost = [&](int which) { return cost_of(grid, place, which, marks, {&blank, 1}).total(); };
    return blank.overlap(own) > 0 && cost(glyph) < cost(grid.parse().glyphs[place].index) + kAsGood;
  });
}

InkFit weigh(const Parse& parse, const Marks& marks) {
  const InkGrid grid(parse, marks);
  InkFit fit{.parse = grid.parse(),
             .characters = {},
             .extent = {},
             .modules = grid.modules(),
             .scatter = grid.scatter(),
             .edges_seen = grid.edges_seen()};
  std::vector<Interval> excused;
  const std::vector<Gap> gaps = find_gaps(grid, marks);
  const std::vector<Interval> moved = find_moved_blanks(grid, marks, gaps);
  for (const Gap& gap : gaps) {
    fit.widest_gap = std::max(fit.widest_gap, gap.missing);
    if (gap.missing > kWideGap) excused.push_back(gap.blank);
  }
  for (std::size_t place = 0; place < parse.glyphs.size(); ++place) {
    const int chosen = parse.glyphs[place].index;
    const Cost own = cost_of(grid, place, chosen, marks);
    const float own_excused = cost_of(grid, place, chosen, marks, excused).total();
    InkFit::Character character{own.excess, own.missing, kNearRival, {}};
    for (int glyph = 0; glyph < count_of(parse.set_at(place).patterns); ++glyph) {
      if (glyph == chosen) continue;
      const float margin = least_cost_of(grid, place, glyph, marks, {}, own.total() + kNoRival) - own.total();
      if (margin < kNearRival)
        character.rivals.push_back({glyph, margin, may_be_original(grid, place, glyph, marks, moved)});
      if (!excused.empty())
        character.excused_margin =
            std::min(character.excused_margin,
                     least_cost_of(grid, place, glyph, marks, excused, own_excused + kNoRival) - own_excused);
    }
    std::ranges::stable_sort(character.rivals, {}, &InkFit::Rival::margin);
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
    if (!rivals.empty() && rivals[0].margin < 0) better.glyphs[place].index = rivals[0].glyph;
  }
  return better.glyphs == parse.glyphs ? fit : weigh(better, marks);
}

struct Trial {
  Parse parse;
  bool reversed;
};

void search_both_ways(const Lattice& lattice, const std::array<Marks, 2>& marks, const Stripes& stripes,
                      InkTables& tables, std::vector<Trial>& trials) {
  for (const bool reversed : {false, true}) {
    std::array ends = stripes.ends;
    if (reversed) std::swap(ends[0], ends[1]);
    for (std::vector<float>& places : ends) {
      for (float& place : places) place = reversed ? marks[0].last_sample() - place : place;
    }
    const auto starts = std::span(ends[0]).first(std::min<std::size_t>(ends[0].size(), 2));
    InkSearchBounds bounds = {starts, ends[1], stripes.pitch, std::numeric_limits<float>::max()};
    for (const Trial& trial : trials)
      bounds.most_cost = std::min(bounds.most_cost, trial.parse.cost + kFarBehind);
    if (auto parse = search_marks(lattice, marks[reversed ? 1 : 0], bounds, tables))
      trials.push_back({std::move(*parse), reversed});
  }
}

}  // namespace

std::optional<InkFit> fit_ink(const GreyProfile& profile, const Stripes& stripes, bool with_databar,
                              InkTables& tables) {
  const Marks forwards(profile, stripes);
  const std::array marks = {forwards, forwards.reversed()};
  std::vector<Trial> trials;
  for (const Lattice& lattice : lattices()) {
    if (lattice.symbology != Symbology::kDataBar) search_both_ways(lattice, marks, stripes, tables, trials);
  }
  const auto cost_of = [](const Trial& trial) { return trial.parse.cost; };
  constexpr float kGoodFit = 4;
  if (with_databar && (trials.empty() || std::ranges::min(trials, {}, cost_of).parse.cost > kGoodFit))
    search_both_ways(*std::ranges::find(lattices(), Symbology::kDataBar, &Lattice::symbology), marks, stripes,
                     tables, trials);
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
