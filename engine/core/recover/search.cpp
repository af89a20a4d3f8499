#include "core/recover/search.h"

#include <limits>
#include <numeric>

#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr float kSamplesPerModule = 2;
constexpr int kMaxSamples = 64;
// Modules of a picture beyond its character: its neighbour's first element, or some of the quiet zone.
constexpr float kOverlap = 0.75F;
constexpr float kQuietZone = 3;
// Modules by which a character's end may differ from where the last one's size puts it.
constexpr std::array<float, 5> kStretches = {0, -0.27F, 0.27F, -0.6F, 0.6F};
constexpr float kStretchCost = 0.25F;    // for each module, squared
constexpr float kGainStiffness = 0.04F;  // for each sample
constexpr float kOffsetStiffness = 0.15F;
// Guesses that end within this many modules of each other, at much the same size, are one guess.
constexpr float kSamePlace = 0.2F;
constexpr float kSameSize = 1.04F;
constexpr float kAimSlack = 1.5F;  // modules
constexpr float kAimShare = 0.2F;  // of the modules that are left
constexpr float kHopeless = 2.5F;  // times the best guess's cost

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
  if (set.pictures.count > 0) return set;
  constexpr int kBlock = GlyphPictures::kBlock;
  const GlyphSet& glyphs = lattice_->sets[arc.set];
  const bool opens = arc.from == Lattice::kStart;
  const bool closes = arc.to == Lattice::kEnd;
  set.width = width_of(glyphs.patterns[0], lattice_->wide);
  set.window = {opens ? -kQuietZone : -kOverlap, set.width + (closes ? kQuietZone : kOverlap)};
  GlyphPictures& pictures = set.pictures;
  pictures.count = count_of(glyphs.patterns);
  pictures.samples = std::min(nearest(set.window.size() * kSamplesPerModule) + 1, kMaxSamples);
  const std::size_t padded = static_cast<std::size_t>((pictures.count + kBlock - 1) / kBlock) * kBlock;
  pictures.centred.assign(padded * pictures.samples, 0);
  pictures.means.assign(padded, 0);
  pictures.variances.assign(padded, 0);

  const BarPainter painter(optics_);
  const float step = set.window.size() / static_cast<float>(pictures.samples - 1);
  std::vector<float> surroundings(pictures.samples);
  const bool ends_with_bar = (glyphs.patterns[0].size() % 2 == 1) == glyphs.begins_with_bar;
  if (!opens) paint_neighbour(painter, 0, -1, !glyphs.begins_with_bar, set.window.from, step, surroundings);
  if (!closes) paint_neighbour(painter, set.width, 1, !ends_with_bar, set.window.from, step, surroundings);
  PatternPainter patterns(painter, lattice_->wide, set.window.from, step, pictures.samples);
  std::vector<float> picture;
  for (int glyph = 0; glyph < pictures.count; ++glyph) {
    picture = surroundings;
    patterns.paint(glyphs.patterns[glyph], glyphs.begins_with_bar, picture);
    const float mean =
        std::accumulate(picture.begin(), picture.end(), 0.F) / static_cast<float>(pictures.samples);
    pictures.means[glyph] = mean;
    for (int i = 0; i < pictures.samples; ++i) {
      pictures.centred[(glyph / kBlock * pictures.samples + i) * kBlock + glyph % kBlock] = picture[i] - mean;
      pictures.variances[glyph] += square(picture[i] - mean);
    }
  }
  return set;
}

void Search::seed(float start, float module, Gallery& gallery, float swing) {
  beam_.push_back(count_of(nodes_));
  nodes_.push_back({-1, Lattice::kStart, {}, start, module, 0, 0, 0, swing, &gallery});
}

void Search::extend(int parent, const Lattice::Arc& arc, float stretch) {
  const Node& from = nodes_[parent];
  const Gallery::Set& set = from.gallery->set(arc);
  const float module = from.module * (1 + stretch / std::max(set.width, 7.F));
  const float end = from.end + set.width * module;
  if (end > static_cast<float>(darkness_.size()) + module) return;
  if (aim_) {
    const float left = static_cast<float>(lattice_->modules) - from.modules - set.width;
    if (std::abs((aim_->to - end) / module - left) > kAimSlack + kAimShare * left) return;
  }
  const int count = set.pictures.samples;
  const float first = from.end + set.window.from * module;
  const float step = set.window.size() * module / static_cast<float>(count - 1);
  std::array<float, kMaxSamples> samples;
  for (int i = 0; i < count; ++i)
    samples[i] = 0.5F + (value_at(darkness_, first + static_cast<float>(i) * step) - 0.5F) * from.swing;
  const auto size = static_cast<float>(count);
  const GlyphScore score =
      best_glyph(set.pictures, samples.data(), {kGainStiffness * size, kOffsetStiffness * size});
  work_ += std::int64_t{count} * (4 + set.pictures.count / GlyphPictures::kBlock);
  const float error = from.error + (score.cost / square(from.swing) + kStretchCost * square(stretch)) *
                                       handicap(pitch_, module);
  const Node node{parent,
                  arc.to,
                  {arc.set, score.glyph},
                  end,
                  (from.module + module) / 2,
                  from.modules + set.width,
                  error,
                  from.samples + size,
                  from.swing,
                  from.gallery};
  (arc.to == Lattice::kEnd ? finished_ : candidates_).push_back(node);
}

bool Search::advance(std::size_t width) {
  candidates_.clear();
  for (const int parent : beam_) {
    for (const Lattice::Arc& arc : lattice_->arcs) {
      if (arc.from != nodes_[parent].state) continue;
      // The seeds already differ in size.
      for (const float stretch :
           std::span(kStretches).first(arc.from == Lattice::kStart ? 1 : kStretches.size()))
        extend(parent, arc, stretch);
    }
  }
  std::stable_sort(candidates_.begin(), candidates_.end(),
                   [](const Node& a, const Node& b) { return a.cost() < b.cost(); });
  beam_.clear();
  for (const Node& node : candidates_) {
    if (beam_.size() == width || node.cost() > kHopeless * candidates_[0].cost() + 0.01F) break;
    const auto repeats = [&](int kept) {
      const Node& other = nodes_[kept];
      return other.state == node.state && std::abs(other.end - node.end) < kSamePlace * node.module &&
             within_factor(other.module, node.module, kSameSize);
    };
    if (std::any_of(beam_.begin(), beam_.end(), repeats)) continue;
    beam_.push_back(count_of(nodes_));
    nodes_.push_back(node);
  }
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
