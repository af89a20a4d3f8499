#include "core/recover/search.h"

#include <limits>

namespace beltscan {
namespace {

constexpr float kSamplesPerModule = 2;
constexpr int kMaxSamples = 64;
// Modules of a picture beyond its character: its neighbour's first element, or some of the quiet zone.
constexpr float kOverlap = 0.75F;
constexpr float kQuietZone = 3;
// Modules by which a character's end may differ from where the last one's size puts it.
constexpr std::array<float, 5> kStretches = {0, -0.27F, 0.27F, -0.6F, 0.6F};
constexpr std::size_t kNearStretches = 3;
constexpr float kStretchCost = 0.25F;  // for each module, squared
constexpr Sameness kSameGuess = {0.2F, 1.04F};
constexpr float kAimSlack = 1.5F;  // modules
constexpr float kAimShare = 0.2F;  // of the modules that are left
constexpr Guesses::Hopeless kHopeless = {1.8F, 0.004F};

// A neighbour begins with one module of the opposite colour; what follows is unknown, so grey.
void paint_neighbour(const BarPainter& painter, float edge, float outward, bool is_bar, float first,
                     float step, std::span<float> darkness) {
  const auto beyond = [&](float from, float to) {
    return Interval{std::min(edge + outward * from, edge + outward * to),
                    std::max(edge + outward * from, edge + outward * to)};
  };
  painter.paint(beyond(is_bar ? 0 : 1, 9), 0.5F, first, step, darkness);
  if (is_bar) painter.paint(beyond(0, 1), 0.5F, first, step, darkness);
}

}  // namespace

const TemplateBank::Set& TemplateBank::set(const Lattice::Arc& arc) {
  Set& set = sets_[arc.set];
  if (set.pictures.samples > 0) return set;
  const GlyphSet& glyphs = lattice_->sets[arc.set];
  const bool opens = arc.from == Lattice::kStart;
  const bool closes = arc.to == Lattice::kEnd;
  set.width = width_of(glyphs.patterns[0], lattice_->wide);
  set.window = {opens ? -kQuietZone : -kOverlap, set.width + (closes ? kQuietZone : kOverlap)};
  GlyphTemplates& pictures = set.pictures;
  pictures = {count_of(glyphs.patterns),
              std::min(nearest(set.window.size() * kSamplesPerModule) + 1, kMaxSamples)};

  const BarPainter painter(psf_);
  const float step = set.step = set.window.size() / static_cast<float>(pictures.samples - 1);
  set.stretch_share = 1 / std::max(set.width, 7.F);
  std::vector<float> surroundings(pictures.samples);
  const bool ends_with_bar = (glyphs.patterns[0].size() % 2 == 1) == glyphs.begins_with_bar;
  if (!opens) paint_neighbour(painter, 0, -1, !glyphs.begins_with_bar, set.window.from, step, surroundings);
  if (!closes) paint_neighbour(painter, set.width, 1, !ends_with_bar, set.window.from, step, surroundings);
  PatternPainter patterns(painter, lattice_->wide, set.window.from, step, pictures.samples);
  std::vector<float> picture;
  for (int glyph = 0; glyph < count_of(glyphs.patterns); ++glyph) {
    picture = surroundings;
    patterns.paint(glyphs.patterns[glyph], glyphs.begins_with_bar, picture);
    pictures.set(glyph, picture);
  }
  return set;
}

Search::Search(const Lattice& lattice, const Darkness& darkness, float pitch, Stops stops)
    : lattice_(&lattice), darkness_(&darkness), pitch_(pitch), stops_(std::move(stops)), guesses_(kHopeless) {
  constexpr std::size_t kUsualNodes = 256;
  nodes_.reserve(kUsualNodes);
  candidates_.reserve(kUsualNodes);
  beam_.reserve(kUsualNodes);
}

void Search::seed(float start, float module, TemplateBank& templates, float swing) {
  beam_.push_back(count_of(nodes_));
  Node& node = nodes_.emplace_back();
  node.end = start;
  node.module = module;
  node.swing = swing;
  node.templates = &templates;
}

void Search::aim_at_stops() {
  const auto [first, last] = std::ranges::minmax(stops_.places);
  aim_ = {first, last};
}

inline bool Search::may_end_at(float end, float module, float modules_left, bool is_last) const {
  if (end > darkness_->size() + module) return false;
  if (is_last) {
    return std::ranges::any_of(stops_.places,
                               [&](float stop) { return std::abs(stop - end) < stops_.tolerance; });
  }
  if (!aim_) return true;
  const Interval reach = aim_->widened((kAimSlack + kAimShare * modules_left) * module);
  return end + modules_left * module >= reach.from && end + modules_left * module <= reach.to;
}

// Tries the next character with each of `stretches`, and stores each one's error.
template <std::size_t kCount>
inline void Search::try_stretches(int parent, const Lattice::Arc& arc, const TemplateBank::Set& set,
                                  std::span<const float, kCount> stretches, std::span<float, kCount> errors) {
  const Node& from = nodes_[parent];
  const bool is_last = arc.to == Lattice::kEnd;
  const int count = set.pictures.samples;
  const float left = static_cast<float>(lattice_->modules) - from.modules - set.width;
  const auto module_for = [&](float stretch) { return from.module * (1 + stretch * set.stretch_share); };

  std::array<GlyphTable::Values, kCount> samples;
  std::array<std::size_t, kCount> indices;
  std::size_t sampled = 0;
  for (std::size_t index = 0; index < kCount; ++index) {
    errors[index] = std::numeric_limits<float>::max();
    const float module = module_for(stretches[index]);
    if (!may_end_at(from.end + set.width * module, module, left, is_last)) continue;
    darkness_->sample(from.end + set.window.from * module, set.step * module, count, samples[sampled]);
    indices[sampled++] = index;
  }
  if (sampled == 0) return;
  std::array<GlyphScore, kCount> scores;
  best_glyphs(set.pictures, std::span(samples).first(sampled), from.swing, scores.data());
  work_ +=
      static_cast<std::int64_t>(sampled) * count * (4 + set.pictures.centred.glyphs() / GlyphTable::kBlock);

  const float per_swing = 1 / square(from.swing);
  const float all_samples = from.samples + static_cast<float>(count);
  const float usual_handicap = handicap(pitch_, from.module);
  for (std::size_t rank = 0; rank < sampled; ++rank) {
    const float stretch = stretches[indices[rank]];
    const float module = module_for(stretch);
    errors[indices[rank]] = scores[rank].cost * per_swing;
    // The handicap goes with the root of the module, and so changes by half of the stretch.
    const float error = from.error + (errors[indices[rank]] + kStretchCost * square(stretch)) *
                                         usual_handicap * (1 - stretch * set.stretch_share / 2);
    const float cost = error * (1 / all_samples);
    if (!is_last && cost > guesses_.limit()) continue;
    Node& node = (is_last ? finished_ : candidates_).emplace_back(from);
    node.parent = parent;
    node.state = arc.to;
    node.glyph = {arc.set, scores[rank].glyph};
    node.end = from.end + set.width * module;
    node.module = (from.module + module) / 2;
    node.modules = from.modules + set.width;
    node.error = error;
    node.samples = all_samples;
    if (!is_last) guesses_.add(cost, node.state, node.end, node.module);
  }
}

void Search::extend(int parent, const Lattice::Arc& arc) {
  const TemplateBank::Set& set = nodes_[parent].templates->set(arc);
  const std::span stretches(kStretches);
  std::array<float, kStretches.size()> errors;
  const auto try_one = [&](std::size_t index) {
    try_stretches(parent, arc, set, stretches.subspan(index).first<1>(),
                  std::span(errors).subspan(index).first<1>());
  };
  // The seeds already differ in size.
  if (arc.from == Lattice::kStart) return try_one(0);
  try_stretches(parent, arc, set, stretches.first<kNearStretches>(),
                std::span(errors).first<kNearStretches>());
  // A far stretch is tried only where the nearer one on its side has done better than none.
  for (std::size_t index = kNearStretches; index < kStretches.size(); ++index) {
    if (errors[index - 2] <= errors[0]) try_one(index);
  }
}

bool Search::advance(std::size_t width) {
  candidates_.clear();
  guesses_.clear();
  for (const int parent : beam_) {
    for (const Lattice::Arc& arc : lattice_->arcs) {
      if (arc.from == nodes_[parent].state) extend(parent, arc);
    }
  }
  beam_.clear();
  guesses_.take_best(width, kSameGuess, [&](int index) {
    beam_.push_back(count_of(nodes_));
    nodes_.push_back(candidates_[index]);
  });
  return !beam_.empty();
}

float Search::cost() const {
  return beam_.empty() ? std::numeric_limits<float>::max() : nodes_[beam_[0]].cost();
}

std::optional<Parse> Search::best() const {
  if (finished_.empty()) return std::nullopt;
  return parse_of(*std::ranges::min_element(finished_, {}, &Node::cost));
}

std::vector<Parse> Search::best_for_each_stop() const {
  std::vector<const Node*> taken;
  std::vector<Parse> parses;
  for (const float stop : stops_.places) {
    const Node* last = nullptr;
    for (const Node& node : finished_) {
      if (std::abs(stop - node.end) < stops_.tolerance && (last == nullptr || node.cost() < last->cost()))
        last = &node;
    }
    if (last == nullptr || std::ranges::count(taken, last) > 0) continue;
    taken.push_back(last);
    parses.push_back(parse_of(*last));
  }
  return parses;
}

Parse Search::parse_of(const Node& last) const {
  Parse parse{lattice_, {}, {last.end}, last.templates->psf(), last.cost()};
  for (const Node* node = &last; node->parent >= 0; node = &nodes_[node->parent]) {
    parse.glyphs.push_back(node->glyph);
    parse.bounds.push_back(nodes_[node->parent].end);
  }
  std::reverse(parse.glyphs.begin(), parse.glyphs.end());
  std::reverse(parse.bounds.begin(), parse.bounds.end());
  return parse;
}

}  // namespace beltscan
