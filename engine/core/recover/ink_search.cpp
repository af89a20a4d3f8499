#include "core/recover/ink_search.h"

#include <limits>
#include <utility>

#include "core/recover/guesses.h"

namespace beltscan {
namespace {

// Modules.
constexpr float kSlack = 0.27F;  // at each edge, for bar growth and for a grid that is not yet exact
constexpr float kGate = 0.45F;   // an edge further from its place says nothing of the grid
constexpr float kEdgeNoise = 0.16F;
constexpr float kDrift = 0.012F;  // of the module, in each of them
constexpr std::array<float, 3> kStretches = {0, -0.45F, 0.45F};
constexpr std::array<float, 2> kStartShifts = {0, -0.55F};  // the first bar may have lost its front
constexpr float kEndSlack = 1.5F;
constexpr Sameness kSameGuess = {0.25F, 1.03F};
// Costs, in modules of missing ink.
constexpr float kLostEdge = 0.15F;
constexpr float kFlawless = 0.1F;  // no part of a symbol can do better
constexpr float kWorstCharacter = 7;
constexpr float kHopeless = 0.2F;  // for each module, beyond one character of the worst
constexpr float kBehind = 4;       // how far a guess may be behind the best

constexpr Interval kModulesPerElement = {1.1F, 2.4F};
constexpr float kModuleStep = 1.06F;
constexpr float kMaxPerspective = 1.2F;  // the first module against the mean
constexpr std::size_t kOpeningWidth = 12;
constexpr std::size_t kBeamWidth = 4;
constexpr int kMaxCharacters = 120;

// A Kalman filter for the place and the size of the modules. Its variances are in modules squared.
template <typename Number>
struct GridOf {
  Number place;
  Number module;
  Number place_variance = Number{} + square(0.3F);
  Number covariance{};
  Number module_variance = Number{} + square(kModuleStep - 1);
};
using Grid = GridOf<float>;

// Four filters side by side. Each step of one waits for the step before it, so four take no longer.
struct Grids : GridOf<Quad> {
  void set(std::size_t lane, const Grid& grid) {
    place[lane] = grid.place;
    module[lane] = grid.module;
    place_variance[lane] = grid.place_variance;
    covariance[lane] = grid.covariance;
    module_variance[lane] = grid.module_variance;
  }

  [[nodiscard]] Grid at(std::size_t lane) const {
    return {place[lane], module[lane], place_variance[lane], covariance[lane], module_variance[lane]};
  }

  void advance(Quad modules) {
    place += modules * module;
    place_variance += modules * (2 * covariance + modules * module_variance);
    covariance += modules * module_variance;
    module_variance += modules * square(kDrift);
  }

  // An edge was `error` modules further on, in the lanes where it is seen.
  void correct(Quad error, QuadWhole is_seen) {
    const Quad weight = is_seen ? 1 / (place_variance + square(kEdgeNoise)) : Quad{};
    const Quad gain = place_variance * weight;
    place += module * error * gain;
    module *= 1 + error * covariance * weight;
    module_variance -= covariance * covariance * weight;
    covariance *= 1 - gain;
    place_variance *= 1 - gain;
  }
};

class InkSearch {
 public:
  InkSearch(const Lattice& lattice, const Marks& marks, const InkSearchBounds& bounds, InkTables& tables)
      : lattice_(&lattice), marks_(&marks), bounds_(bounds), cache_(&tables), tables_(lattice.sets.size()) {
    constexpr std::size_t kUsualNodes = 128;
    nodes_.reserve(kUsualNodes);
    candidates_.reserve(kUsualNodes);
    beam_.reserve(kUsualNodes);
  }

  void seed(float start, float module, float cost) {
    beam_.push_back(count_of(nodes_));
    nodes_.push_back({-1, Lattice::kStart, {}, {start, module}, 0, cost});
  }

  bool advance(std::size_t width);
  [[nodiscard]] std::optional<Parse> best() const;

 private:
  struct Node {
    int parent;
    int state;
    Parse::Glyph glyph;
    Grid grid;  // at its end
    float modules;
    float cost;
  };

  void measure_ink(const InkTables::Table& table, const Grid& grid, GlyphTable::Values& inks) const;
  void extend(int parent, const Lattice::Arc& arc);
  void propose(const Node& node);
  void follow_edges();
  void keep(const Node& node);

  const Lattice* lattice_;
  const Marks* marks_;
  InkSearchBounds bounds_;
  InkTables* cache_;
  std::vector<const InkTables::Table*> tables_;
  std::vector<Node> nodes_;
  std::vector<int> beam_;
  std::array<Node, 4> waiting_{};  // of one set, with their grids still at their characters' starts
  std::size_t waiting_count_ = 0;
  std::vector<Node> candidates_;
  Guesses guesses_{{1, kBehind}};  // one for each of those
  std::optional<Node> finished_;
};

void InkSearch::measure_ink(const InkTables::Table& table, const Grid& grid, GlyphTable::Values& inks) const {
  const std::span<const float> fine = marks_->fine_inks();
  const auto last = static_cast<float>(fine.size() - 1);
  const float module = Marks::kFineness * grid.module;
  const float scale = InkTables::kUnit / grid.module;
  const float first = marks_->ink_before(grid.place);
  Quad places = Marks::kFineness * grid.place + 0.5F +
                Quad{-kSlack, kSlack, table.spacing - kSlack, table.spacing + kSlack} * module;
  using Short = std::int16_t __attribute__((vector_size(8)));
  for (int column = 0; column < 2 * table.weights.pairs();
       column += 4, places += 2 * table.spacing * module) {
    const QuadWhole at = wholes_of(clamped(places, 0, last));
    const Quad ink = (Quad{fine[at[0]], fine[at[1]], fine[at[2]], fine[at[3]]} - first) * scale;
    const auto values = __builtin_convertvector(wholes_of(ink), Short);
    std::memcpy(&inks[column], &values, sizeof values);
  }
}

void InkSearch::extend(int parent, const Lattice::Arc& arc) {
  if (tables_[arc.set] == nullptr) tables_[arc.set] = &cache_->of(*lattice_, arc.set);
  const InkTables::Table& table = *tables_[arc.set];
  const Node& from = nodes_[parent];
  const auto is_near = [end = from.grid.place + table.width * from.grid.module,
                        slack = kEndSlack * from.grid.module](float stop) {
    return std::abs(stop - end) < slack;
  };
  if (arc.to == Lattice::kEnd && std::ranges::none_of(bounds_.stops, is_near)) return;
  const float modules = from.modules + table.width;
  for (const float stretch :
       std::span(kStretches).first(arc.from == Lattice::kStart ? 1 : kStretches.size())) {
    const float most = std::min({kWorstCharacter + kHopeless * modules, bounds_.most_cost,
                                 arc.to == Lattice::kEnd ? bounds_.most_cost : guesses_.limit()});
    const float before = from.cost + square(stretch);
    if (before > most) return;
    Grid grid = from.grid;
    grid.module *= 1 + stretch / std::max(table.width, 7.F);
    GlyphTable::Values inks;
    measure_ink(table, grid, inks);
    const GlyphScore score = least_product(table.weights, table.biases.data(), inks);
    const float cost = score.cost / InkTables::kUnit;
    if (cost < kWorstCharacter && before + cost <= most)
      propose({parent, arc.to, {arc.set, score.glyph}, grid, modules, before + cost});
    if (cost < kFlawless) return;
  }
}

void InkSearch::propose(const Node& node) {
  if (node.glyph.set != waiting_[0].glyph.set) follow_edges();
  waiting_[waiting_count_++] = node;
  if (waiting_count_ == waiting_.size()) follow_edges();
}

void InkSearch::follow_edges() {
  const std::size_t count = std::exchange(waiting_count_, 0);
  if (count == 0) return;
  const GlyphSet& set = lattice_->sets[waiting_[0].glyph.set];
  Grids grids{};
  Quad costs{};
  std::array<const char*, 4> patterns{};
  for (std::size_t lane = 0; lane < patterns.size(); ++lane) {
    const Node& node = waiting_[std::min(lane, count - 1)];
    grids.set(lane, node.grid);
    costs[lane] = node.cost;
    patterns[lane] = set.patterns[node.glyph.index].data();
  }
  const auto each = [](const auto& value_in) {
    return Quad{value_in(0), value_in(1), value_in(2), value_in(3)};
  };
  bool is_bar = set.begins_with_bar;
  for (std::size_t element = 0; element < set.patterns[0].size(); ++element, is_bar = !is_bar) {
    const Quad errors = marks_->distances_to_edges(grids.place, is_bar) / grids.module;
    const QuadWhole is_seen = magnitudes_of(errors) < kGate;
    costs += is_seen ? errors * errors : Quad{} + (square(kGate) + kLostEdge);
    grids.correct(errors, is_seen);
    grids.advance(each([&](int lane) { return width_of(patterns[lane][element], lattice_->wide); }));
  }
  for (std::size_t lane = 0; lane < count; ++lane) {
    waiting_[lane].grid = grids.at(lane);
    waiting_[lane].cost = costs[lane];
    keep(waiting_[lane]);
  }
}

void InkSearch::keep(const Node& node) {
  const Grid& grid = node.grid;
  if (node.cost > kWorstCharacter + kHopeless * node.modules ||
      grid.place > marks_->last_sample() + grid.module)
    return;
  if (node.state != Lattice::kEnd) {
    candidates_.push_back(node);
    guesses_.add(node.cost, node.state, grid.place, grid.module);
  } else if (!finished_ || node.cost / node.modules < finished_->cost / finished_->modules) {
    finished_ = node;
  }
}

bool InkSearch::advance(std::size_t width) {
  candidates_.clear();
  guesses_.clear();
  for (const int parent : beam_) {
    for (const Lattice::Arc& arc : lattice_->arcs) {
      if (arc.from == nodes_[parent].state) extend(parent, arc);
    }
  }
  follow_edges();
  beam_.clear();
  guesses_.take_best(width, kSameGuess, [&](int index) {
    beam_.push_back(count_of(nodes_));
    nodes_.push_back(candidates_[index]);
  });
  return !beam_.empty();
}

std::optional<Parse> InkSearch::best() const {
  if (!finished_) return std::nullopt;
  Parse parse{lattice_, {}, {finished_->grid.place}, {}, finished_->cost};
  for (const Node* node = &*finished_; node->parent >= 0; node = &nodes_[node->parent]) {
    parse.glyphs.push_back(node->glyph);
    parse.bounds.push_back(nodes_[node->parent].grid.place);
  }
  std::ranges::reverse(parse.glyphs);
  std::ranges::reverse(parse.bounds);
  return parse;
}

}  // namespace

const InkTables::Table& InkTables::of(const Lattice& lattice, int set) {
  const GlyphSet& glyphs = lattice.sets[set];
  Table& table = tables_[&glyphs];
  if (table.width > 0) return table;
  table.width = width_of(glyphs.patterns[0], lattice.wide);
  table.spacing = nearest(2 * lattice.wide) % 2 == 0 ? 1 : 0.5F;
  table.weights = {count_of(glyphs.patterns), 2 * (nearest(table.width / table.spacing) + 1)};
  table.biases.assign(table.weights.padded(), nearest(2 * kWorstCharacter * kUnit));
  for (int glyph = 0; glyph < table.weights.glyphs(); ++glyph) {
    bool is_bar = glyphs.begins_with_bar;
    float cores = 0;
    int from = 0;
    for (const char element : glyphs.patterns[glyph]) {
      const float width = width_of(element, lattice.wide);
      const int to = from + nearest(width / table.spacing);
      const int weight = is_bar ? -1 : nearest(kInkInASpace);
      table.weights.at(glyph, 2 * from + 1) = static_cast<std::int16_t>(-weight);
      table.weights.at(glyph, 2 * to) = static_cast<std::int16_t>(weight);
      cores += is_bar ? width - 2 * kSlack : 0;
      from = to;
      is_bar = !is_bar;
    }
    table.biases[glyph] = nearest(cores * kUnit);
  }
  return table;
}

std::optional<Parse> search_marks(const Lattice& lattice, const Marks& marks, const InkSearchBounds& bounds,
                                  InkTables& tables) {
  const auto& [starts, stops, pitch, most_cost] = bounds;
  Interval modules = {pitch / kModulesPerElement.to, pitch / kModulesPerElement.from};
  if (lattice.modules > 0) {
    const float mean = (stops[0] - starts[0]) / static_cast<float>(lattice.modules);
    modules = {std::max(modules.from, mean / kMaxPerspective), std::min(modules.to, mean * kMaxPerspective)};
  }
  InkSearch search(lattice, marks, bounds, tables);
  for (const float start : starts) {
    for (float module = modules.from; module < modules.to; module *= kModuleStep) {
      for (const float shift : kStartShifts) search.seed(start + shift * module, module, square(shift));
    }
  }
  for (int count = 0; count < kMaxCharacters && search.advance(count < 2 ? kOpeningWidth : kBeamWidth);)
    ++count;
  return search.best();
}

}  // namespace beltscan
