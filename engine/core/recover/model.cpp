#include "core/recover/model.h"

#include <numeric>

#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr float kLightSpacing = 16;  // modules between the knots of paper and contrast
// Weights against one sample's squared error.
constexpr float kEvenness = 25;       // for the relative change in size from one character to the next
constexpr float kSmoothLight = 0.6F;  // for the change in paper or contrast from one knot to the next
constexpr float kDamping = 0.02F;
constexpr std::array kPointSpreadTerms = {&PointSpread::defocus, &PointSpread::smear,
                                          &PointSpread::bar_growth};
constexpr std::array<Interval, 3> kPointSpreadLimits = {{{0.15F, 2}, {0.3F, 4}, {-0.9F, 0.9F}}};
constexpr float kPointSpreadNudge = 0.03F;
constexpr float kMaxMove = 0.4F;  // modules in one iteration

}  // namespace

Model::Model(Parse parse, std::span<const float> profile)
    : parse_(std::move(parse)), profile_(profile), offsets_(1, 0) {
  for (std::size_t place = 0; place < parse_.glyphs.size(); ++place)
    offsets_.push_back(offsets_.back() + width_of(parse_.pattern_at(place), parse_.lattice->wide));
  const int count = static_cast<int>((offsets_.back() + 2 * kMargin) / kStep) + 1;
  const int lights = std::max(1, nearest(offsets_.back() / kLightSpacing));
  int bound = 0;
  Interval range = {255, 0};
  among_bounds_.resize(count);
  among_lights_.resize(count);
  for (int i = 0; i < count; ++i) {
    const float offset = static_cast<float>(i) * kStep - kMargin;
    while (bound + 2 < count_of(offsets_) && offset >= offsets_[bound + 1]) ++bound;
    among_bounds_[i] = {bound, (offset - offsets_[bound]) / (offsets_[bound + 1] - offsets_[bound])};
    const float light = static_cast<float>(i * lights) / static_cast<float>(count);
    const auto knot = static_cast<int>(light);
    among_lights_[i] = {knot, light - static_cast<float>(knot)};
    if (i == 0 || among_bounds_[i - 1].knot != bound || among_lights_[i - 1].knot != knot)
      runs_.push_back({i, i});
    ++runs_.back().end;
    const float value = value_at(profile_, among_bounds_[i].of(parse_.bounds));
    range = range.joined({value, value});
  }
  scale_ = std::max(range.size(), 1.F);
  paper_.assign(lights + 1, range.to);
  contrast_.assign(lights + 1, scale_);
  number_unknowns();
  paint();
  improve(true);
}

void Model::number_unknowns() {
  auto& [bounds, lights, psf, firsts] = unknowns_;
  bounds = {0};
  lights = {1};
  firsts = {0, 0, 0};
  for (const Run& run : runs_) {
    const int bound = among_bounds_[run.first].knot;
    const int light = among_lights_[run.first].knot;
    // Evenness ties a bound to the two before it.
    const int first = std::min(bounds[std::max(bound - 1, 0)], lights[light]);
    if (count_of(bounds) < bound + 2) {
      bounds.push_back(count_of(firsts));
      firsts.push_back(first);
    }
    if (count_of(lights) < light + 2) {
      lights.push_back(count_of(firsts));
      firsts.insert(firsts.end(), 2, std::min(bounds[bound], lights[light]));
    }
  }
  psf = count_of(firsts);
  firsts.insert(firsts.end(), kPointSpreadTerms.size(), 0);
}

// Every edge lies on a sample, so the blur changes a sharp picture in the same way around each.
void Model::paint() {
  constexpr int kLongestReach = 18;  // samples
  const PointSpread& psf = parse_.psf;
  const Quad defocus = psf.defocus + Quad{0, kPointSpreadNudge, 0, 0};
  const Quad smear = psf.smear + Quad{0, 0, kPointSpreadNudge, 0};
  const Quad ink = psf.bar_growth + Quad{0, 0, 0, kPointSpreadNudge};
  const int reach = std::min(
      static_cast<int>((3 * defocus[1] + (smear[2] + std::abs(psf.bar_growth)) / 2) / kStep), kLongestReach);
  std::array<Quad, 2 * kLongestReach + 1> rising;
  std::array<Quad, 2 * kLongestReach + 1> falling;
  for (int offset = -reach; offset <= reach; ++offset) {
    const Quad darkness = blurred_edge(static_cast<float>(offset) * kStep + ink / 2, defocus, smear);
    rising[reach + offset] = darkness - (offset >= 0 ? 1.F : 0.F);
    falling[reach - offset] = darkness - (offset > 0 ? 1.F : 0.F);
  }
  const int count = count_of(among_bounds_);
  picture_.assign(count, Quad{});
  const auto add_edge = [&](int at, const Quad* change) {
    for (int i = std::max(at - reach, 0); i < std::min(at + reach + 1, count); ++i)
      picture_[i] += change[i - at + reach];
  };
  int at = nearest(kMargin / kStep);
  for (std::size_t place = 0; place < parse_.glyphs.size(); ++place) {
    bool is_bar = parse_.set_at(place).begins_with_bar;
    for (const char element : parse_.pattern_at(place)) {
      const int end = at + nearest(width_of(element, parse_.lattice->wide) / kStep);
      if (is_bar) {
        add_edge(at, rising.data());
        add_edge(end, falling.data());
        for (int i = at; i < end; ++i) picture_[i] += 1;
      }
      is_bar = !is_bar;
      at = end;
    }
  }
}

void Model::substitute(std::size_t place, int glyph) {
  parse_.glyphs[place].index = glyph;
  paint();
}

std::vector<float> Model::residuals(std::span<const float> profile) const {
  std::vector<float> residuals(picture_.size());
  for (std::size_t i = 0; i < picture_.size(); ++i) {
    const float value = value_at(profile, among_bounds_[i].of(parse_.bounds));
    residuals[i] = (among_lights_[i].of(paper_) - value) / among_lights_[i].of(contrast_) - picture_[i][0];
  }
  return residuals;
}

// The relative change of the module across a bound.
float Model::unevenness(std::size_t bound) const {
  const auto module = [&](std::size_t place) {
    return (parse_.bounds[place + 1] - parse_.bounds[place]) / (offsets_[place + 1] - offsets_[place]);
  };
  return 2 * (module(bound) - module(bound - 1)) / std::max(module(bound) + module(bound - 1), 0.1F);
}

float Model::error() const {
  float error = 0;
  for (const float residual : residuals()) error += square(residual);
  for (std::size_t bound = 1; bound + 1 < offsets_.size(); ++bound)
    error += kEvenness * square(unevenness(bound));
  return error;
}

void Model::add_samples(const Run& run, NormalEquations& equations, bool light_only) const {
  const float reach = (parse_.bounds.back() - parse_.bounds.front()) / offsets_.back() / 4;
  const float unit = 1 / scale_;
  // A sample's slopes by its unknowns fill three quads, with its excess in the first place of the last.
  constexpr int kTerms = 10;
  std::array<std::array<Quad, 3>, kTerms> products{};
  for (int i = run.first; i < run.end; ++i) {
    const float along = among_bounds_[i].share;
    const float across = among_lights_[i].share;
    const float place = among_bounds_[i].of(parse_.bounds);
    const float contrast = among_lights_[i].of(contrast_) * unit;
    const float darkness = picture_[i][0];
    const float slope =
        light_only ? 0 : (value_at(profile_, place - reach) - value_at(profile_, place + reach)) * 2 * unit;
    const Quad lights = Quad{1 - across, across, across - 1, -across} * Quad{1, 1, darkness, darkness};
    const Quad moves = {slope * (1 - along), slope * along, 0, 0};
    Quad psf = (darkness - picture_[i]) * (light_only ? 0 : contrast / kPointSpreadNudge);
    psf[0] = (value_at(profile_, place) - among_lights_[i].of(paper_)) * unit + contrast * darkness;
#pragma GCC unroll 4
    for (int term = 0; term < 4; ++term) {
      products[term][0] += psf[term] * psf;
      products[4 + term][0] += lights[term] * psf;
      products[4 + term][1] += lights[term] * lights;
      if (term >= 2) continue;
      products[8 + term][0] += moves[term] * psf;
      products[8 + term][1] += moves[term] * lights;
      products[8 + term][2] += moves[term] * moves;
    }
  }
  const int* bound = &unknowns_.bounds[among_bounds_[run.first].knot];
  const int* light = &unknowns_.lights[among_lights_[run.first].knot];
  const int psf = unknowns_.psf;
  const std::array<int, kTerms> unknowns = {0,        psf,          psf + 1,      psf + 2,  light[0],
                                            light[1], light[0] + 1, light[1] + 1, bound[0], bound[1]};
#pragma GCC unroll 9
  for (int row = 1; row < kTerms; ++row) {
    equations.add_right(unknowns[row], products[row][0][0]);
#pragma GCC unroll 9
    for (int column = 1; column <= row; ++column)
      equations.add(unknowns[row], unknowns[column], products[row][column / 4][column % 4]);
  }
}

void Model::add_penalties(NormalEquations& equations) const {
  // Asks that the slopes times their unknowns add up to `target`.
  const auto ask = [&](std::initializer_list<std::pair<int, float>> terms, float target, float weight) {
    for (const auto* row = terms.begin(); row != terms.end(); ++row) {
      equations.add_right(row->first, weight * row->second * target);
      for (const auto* column = terms.begin(); column <= row; ++column)
        equations.add(row->first, column->first, weight * row->second * column->second);
    }
  };
  const std::vector<int>& bounds = unknowns_.bounds;
  for (int bound = 1; bound + 1 < count_of(offsets_); ++bound) {
    const float before = 1 / (offsets_[bound] - offsets_[bound - 1]);
    const float after = 1 / (offsets_[bound + 1] - offsets_[bound]);
    ask({{bounds[bound - 1], before}, {bounds[bound], -before - after}, {bounds[bound + 1], after}},
        -unevenness(bound), kEvenness);
  }
  for (int light = 0; light + 1 < count_of(paper_); ++light) {
    const int own = unknowns_.lights[light];
    const int next = unknowns_.lights[light + 1];
    ask({{own, 1.F}, {next, -1.F}}, (paper_[light + 1] - paper_[light]) / scale_, kSmoothLight);
    ask({{own + 1, 1.F}, {next + 1, -1.F}}, (contrast_[light + 1] - contrast_[light]) / scale_, kSmoothLight);
  }
}

void Model::improve(bool light_only) {
  NormalEquations equations(unknowns_.firsts, kDamping);
  for (const Run& run : runs_) add_samples(run, equations, light_only);
  add_penalties(equations);
  const std::vector<double> solution = std::move(equations).solve();
  const auto change = [&](int unknown) { return static_cast<float>(solution[unknown]); };
  for (int light = 0; light < count_of(paper_); ++light) {
    paper_[light] += scale_ * change(unknowns_.lights[light]);
    contrast_[light] = std::max(contrast_[light] + scale_ * change(unknowns_.lights[light] + 1), scale_ / 20);
  }
  if (light_only) return;
  const float module = (parse_.bounds.back() - parse_.bounds.front()) / offsets_.back();
  for (int bound = 0; bound < count_of(offsets_); ++bound)
    parse_.bounds[bound] += module * std::clamp(change(unknowns_.bounds[bound]), -kMaxMove, kMaxMove);
  for (int term = 0; term < count_of(kPointSpreadTerms); ++term) {
    float& value = parse_.psf.*kPointSpreadTerms[term];
    value = std::clamp(value + std::clamp(change(unknowns_.psf + term), -kMaxMove, kMaxMove),
                       kPointSpreadLimits[term].from, kPointSpreadLimits[term].to);
  }
  paint();
}

void Model::refine(int iterations) {
  for (int iteration = 0; iteration < iterations; ++iteration) improve(false);
  parse_.cost = error() / static_cast<float>(samples());
}

std::vector<float> Model::filled_in(std::span<const float> profile, float slack) const {
  std::vector<float> lacks = residuals(profile);
  for (std::size_t i = 0; i < lacks.size(); ++i)
    lacks[i] = lacks[i] < -slack ? lacks[i] * among_lights_[i].of(contrast_) : 0;
  std::vector<float> filled(profile.begin(), profile.end());
  for (int i = 0; i + 1 < samples(); ++i) {
    const Interval between = {among_bounds_[i].of(parse_.bounds), among_bounds_[i + 1].of(parse_.bounds)};
    for (int at = std::max(static_cast<int>(std::ceil(between.from)), 0);
         at < count_of(filled) && static_cast<float>(at) < between.to; ++at)
      filled[at] +=
          value_at(lacks, static_cast<float>(i) + (static_cast<float>(at) - between.from) / between.size());
  }
  return filled;
}

std::vector<float> Model::darkness() const {
  const Interval extent = {among_bounds_.front().of(parse_.bounds), among_bounds_.back().of(parse_.bounds)};
  std::vector<float> darkness(profile_.size());
  for (std::size_t i = 0; i < darkness.size(); ++i) {
    const float light = (static_cast<float>(i) - extent.from) / std::max(extent.size(), 1.F) *
                        static_cast<float>(paper_.size() - 1);
    darkness[i] = (value_at(paper_, light) - profile_[i]) / value_at(contrast_, light);
  }
  return darkness;
}

}  // namespace beltscan
