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
constexpr float kStretchCost = 0.25F;  // for each module, squared
constexpr Sameness kSameGuess = {0.2F, 1.04F};
constexpr float kAimSlack = 1.5F;  // modules
constexpr float kAimShare = 0.2F;  // of the modules that are left
constexpr Guesses::Hopeless kHopeless = {2.5F, 0.01F};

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

const Gallery::Set& Gallery::set(const Lattice::Arc& arc) {
  Set& set = sets_[arc.set];
  if (set.pictures.samples > 0) return set;
  const GlyphSet& glyphs = lattice_->sets[arc.set];
  const bool opens = arc.from == Lattice::kStart;
  const bool closes = arc.to == Lattice::kEnd;
  set.width = width_of(glyphs.patterns[0], lattice_->wide);
  set.window = {opens ? -kQuietZone : -kOverlap, set.width + (closes ? kQuietZone : kOverlap)};
  GlyphPictures& pictures = set.pictures;
  pictures = {count_of(glyphs.patterns),
              std::min(nearest(set.window.size() * kSamplesPerModule) + 1, kMaxSamples)};

  const BarPainter painter(optics_);
  const float step = set.window.size() / static_cast<float>(pictures.samples - 1);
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

void Search::seed(float start, float module, Gallery& gallery, float swing) {
  beam_.push_back(count_of(nodes_));
  nodes_.push_back({-1, Lattice::kStart, {}, start, module, 0, 0, 0, swing, &gallery});
}

void Search::extend(int parent, const Lattice::Arc& arc) {
  const Node& from = nodes_[parent];
  const Gallery::Set& set = from.gallery->set(arc);
  const int count = set.pictures.samples;
  const float step = set.window.size() / static_cast<float>(count - 1);
  const float left = static_cast<float>(lattice_->modules) - from.modules - set.width;
  const auto module_for = [&, share = 1 / std::max(set.width, 7.F)](float stretch) {
    return from.module * (1 + stretch * share);
  };
  // All are sampled before any is scored, as a wide load would wait for the narrow stores just before it.
  std::array<GlyphTable::Values, kStretches.size()> samples;
  std::array<float, kStretches.size()> stretches;
  std::size_t tries = 0;
  // The seeds already differ in size.
  for (const float stretch :
       std::span(kStretches).first(arc.from == Lattice::kStart ? 1 : kStretches.size())) {
    const float module = module_for(stretch);
    const float end = from.end + set.width * module;
    if (end > darkness_->size() + module) continue;
    if (aim_ && std::abs(aim_->to - end - left * module) > (kAimSlack + kAimShare * left) * module) continue;
    darkness_->sample(from.end + set.window.from * module, step * module, count, samples[tries]);
    stretches[tries++] = stretch;
  }
  for (std::size_t index = 0; index < tries; ++index) {
    const GlyphScore score = best_glyph(set.pictures, samples[index], from.swing);
    const float module = module_for(stretches[index]);
    const float error = (score.cost / square(from.swing) + kStretchCost * square(stretches[index])) *
                        handicap(pitch_, module);
    const Node node{parent,
                    arc.to,
                    {arc.set, score.glyph},
                    from.end + set.width * module,
                    (from.module + module) / 2,
                    from.modules + set.width,
                    from.error + error,
                    from.samples + static_cast<float>(count),
                    from.swing,
                    from.gallery};
    (arc.to == Lattice::kEnd ? finished_ : candidates_).push_back(node);
    if (arc.to != Lattice::kEnd) guesses_.add(node.cost(), node.state, node.end, node.module);
    work_ += std::int64_t{count} * (4 + set.pictures.centred.glyphs() / GlyphTable::kBlock);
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
  guesses_.take_best(width, kHopeless, kSameGuess, [&](int index) {
    beam_.push_back(count_of(nodes_));
    nodes_.push_back(candidates_[index]);
  });
  return !beam_.empty();
}

float Search::cost() const {
  return beam_.empty() ? std::numeric_limits<float>::max() : nodes_[beam_[0]].cost();
}

std::optional<Parse> Search::best(std::span<const float> ends, float tolerance) const {
  const Node* last = nullptr;
  for (const Node& node : finished_) {
    const bool ends_well = std::any_of(ends.begin(), ends.end(),
                                       [&](float end) { return std::abs(end - node.end) < tolerance; });
    if (ends_well && (last == nullptr || node.cost() < last->cost())) last = &node;
  }
  if (last == nullptr) return std::nullopt;
  Parse parse{lattice_, {}, {last->end}, last->gallery->optics(), last->cost()};
  for (const Node* node = last; node->parent >= 0; node = &nodes_[node->parent]) {
    parse.glyphs.push_back(node->glyph);
    parse.bounds.push_back(nodes_[node->parent].end);
  }
  std::reverse(parse.glyphs.begin(), parse.glyphs.end());
  std::reverse(parse.bounds.begin(), parse.bounds.end());
  return parse;
}

}  // namespace beltscan
