#include "core/recover/ink_search.h"

#include <limits>

#include "core/numbers.h"

namespace beltscan {
namespace {

// Modules.
constexpr float kSlack = 0.27F;  // at each edge, for ink spread and for a grid that is not yet exact
constexpr float kGate = 0.45F;   // an edge further from its place says nothing of the grid
constexpr float kEdgeNoise = 0.16F;
constexpr float kDrift = 0.012F;  // of the module, in each of them
constexpr std::array<float, 3> kStretches = {0, -0.45F, 0.45F};
constexpr std::array<float, 2> kStartShifts = {0, -0.55F};  // the first bar may have lost its front
constexpr float kEndSlack = 1.5F;
constexpr float kSamePlace = 0.25F;
// Costs, in modules of missing ink.
constexpr float kLostEdge = 0.15F;
constexpr float kWorstCharacter = 7;
constexpr float kHopeless = 0.2F;  // for each module, beyond one character of the worst
constexpr float kBehind = 4;       // the best guess

constexpr Interval kModulesPerElement = {1.1F, 2.4F};
constexpr float kModuleStep = 1.06F;
constexpr float kMaxPerspective = 1.2F;  // the first module against the mean
constexpr std::size_t kOpeningWidth = 12;
constexpr std::size_t kBeamWidth = 4;
constexpr int kMaxCharacters = 120;
constexpr std::size_t kMaxHalves = 48;  // of a module, in a character

// A Kalman filter for the place and the size of the modules. Its variances are in modules squared.
struct Grid {
  float place;
  float module;
  float place_variance = square(0.3F);
  float covariance = 0;
  float module_variance = square(kModuleStep - 1);

  void advance(float modules) {
    place += modules * module;
    place_variance += modules * (2 * covariance + modules * module_variance);
    covariance += modules * module_variance;
    module_variance += modules * square(kDrift);
  }

  // An edge was `error` modules further on.
  void correct(float error) {
    const float total = place_variance + square(kEdgeNoise);
    place += module * error * place_variance / total;
    module *= 1 + error * covariance / total;
    module_variance -= square(covariance) / total;
    covariance *= 1 - place_variance / total;
    place_variance *= 1 - place_variance / total;
  }
};

class InkSearch {
 public:
  InkSearch(const Lattice& lattice, const Marks& marks, std::span<const float> stops)
      : lattice_(&lattice), marks_(&marks), stops_(stops) {}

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

  [[nodiscard]] std::pair<int, float> best_glyph(const GlyphSet& set, const Grid& grid) const;
  void extend(int parent, const Lattice::Arc& arc, float stretch);

  const Lattice* lattice_;
  const Marks* marks_;
  std::span<const float> stops_;
  std::vector<Node> nodes_;
  std::vector<int> beam_;
  std::vector<Node> candidates_;
  std::optional<Node> finished_;
};

std::pair<int, float> InkSearch::best_glyph(const GlyphSet& set, const Grid& grid) const {
  // The modules of ink up to just before, and just after, each place where an edge may be.
  std::array<float, kMaxHalves + 1> before{};
  std::array<float, kMaxHalves + 1> after{};
  const int wide = nearest(2 * lattice_->wide);
  const int halves = nearest(2 * width_of(set.patterns[0], lattice_->wide));
  for (int half = 0; half <= halves; half += 2 - wide % 2) {
    const float offset = static_cast<float>(half) / 2;
    before.at(half) = marks_->ink_before(grid.place + (offset - kSlack) * grid.module) / grid.module;
    after.at(half) = marks_->ink_before(grid.place + (offset + kSlack) * grid.module) / grid.module;
  }
  std::pair best(-1, kWorstCharacter);
  for (int glyph = 0; glyph < count_of(set.patterns); ++glyph) {
    bool is_bar = set.begins_with_bar;
    float cost = 0;
    int from = 0;
    for (const char element : set.patterns[glyph]) {
      const int size = element == 'w' ? wide : element == 'n' ? 2 : 2 * (element - '0');
      const float ink = before[from + size] - after[from];
      cost += is_bar ? static_cast<float>(size) / 2 - 2 * kSlack - ink : kInkInASpace * ink;
      if (cost >= best.second) break;
      from += size;
      is_bar = !is_bar;
    }
    if (cost < best.second) best = {glyph, cost};
  }
  return best;
}

void InkSearch::extend(int parent, const Lattice::Arc& arc, float stretch) {
  const GlyphSet& set = lattice_->sets[arc.set];
  const float width = width_of(set.patterns[0], lattice_->wide);
  Node node = nodes_[parent];
  Grid& grid = node.grid;
  const auto ends_within = [&](float modules) {
    const float end = grid.place + modules * grid.module;
    return [=, slack = kEndSlack * grid.module](float stop) { return std::abs(stop - end) < slack; };
  };
  if (arc.to == Lattice::kEnd && std::ranges::none_of(stops_, ends_within(width))) return;
  grid.module *= 1 + stretch / std::max(width, 7.F);
  const auto [glyph, cost] = best_glyph(set, grid);
  if (glyph < 0) return;
  node = {parent, arc.to, {arc.set, glyph}, grid, node.modules + width, node.cost + cost + square(stretch)};
  bool is_bar = set.begins_with_bar;
  for (const char element : set.patterns[glyph]) {
    if (const auto error = marks_->edge_near(grid.place, is_bar, kGate * grid.module)) {
      node.cost += square(*error / grid.module);
      grid.correct(*error / grid.module);
    } else {
      node.cost += square(kGate) + kLostEdge;
    }
    grid.advance(width_of(element, lattice_->wide));
    is_bar = !is_bar;
  }
  if (node.cost > kWorstCharacter + kHopeless * node.modules ||
      grid.place > marks_->last_sample() + grid.module)
    return;
  if (arc.to != Lattice::kEnd) {
    candidates_.push_back(node);
  } else if (!finished_ || node.cost / node.modules < finished_->cost / finished_->modules) {
    finished_ = node;
  }
}

bool InkSearch::advance(std::size_t width) {
  candidates_.clear();
  for (const int parent : beam_) {
    for (const Lattice::Arc& arc : lattice_->arcs) {
      if (arc.from != nodes_[parent].state) continue;
      for (const float stretch :
           std::span(kStretches).first(arc.from == Lattice::kStart ? 1 : kStretches.size()))
        extend(parent, arc, stretch);
    }
  }
  std::ranges::stable_sort(candidates_, {}, &Node::cost);
  beam_.clear();
  for (const Node& node : candidates_) {
    if (beam_.size() == width || node.cost > candidates_[0].cost + kBehind) break;
    const auto repeats = [&](int kept) {
      const Node& other = nodes_[kept];
      return other.state == node.state && within_factor(other.grid.module, node.grid.module, 1.03F) &&
             std::abs(other.grid.place - node.grid.place) < kSamePlace * node.grid.module;
    };
    if (std::ranges::any_of(beam_, repeats)) continue;
    beam_.push_back(count_of(nodes_));
    nodes_.push_back(node);
  }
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

std::optional<Parse> search_marks(const Lattice& lattice, const Marks& marks, std::span<const float> starts,
                                  std::span<const float> stops, float pitch) {
  Interval modules = {pitch / kModulesPerElement.to, pitch / kModulesPerElement.from};
  if (lattice.modules > 0) {
    const float mean = (stops[0] - starts[0]) / static_cast<float>(lattice.modules);
    modules = {std::max(modules.from, mean / kMaxPerspective), std::min(modules.to, mean * kMaxPerspective)};
  }
  InkSearch search(lattice, marks, stops);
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
