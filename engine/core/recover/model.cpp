#include "core/recover/model.h"

#include <Eigen/Cholesky>
#include <numeric>

#include "core/recover/signal.h"

namespace beltscan {
namespace {

constexpr float kLightSpacing = 16;  // modules between the knots of paper and contrast
// Weights against one sample's squared error.
constexpr float kEvenness = 25;       // for the relative change in size from one character to the next
constexpr float kSmoothLight = 0.6F;  // for the change in paper or contrast from one knot to the next
constexpr float kDamping = 0.02F;
constexpr std::array kOpticsTerms = {&Optics::defocus, &Optics::smear, &Optics::ink};
constexpr std::array<Interval, 3> kOpticsLimits = {{{0.15F, 2}, {0.3F, 4}, {-0.9F, 0.9F}}};
constexpr float kOpticsNudge = 0.03F;
constexpr float kMaxMove = 0.4F;  // modules in one iteration

}  // namespace

// The normal equations of one Gauss-Newton step. The unknowns are the moves of the bounds in modules, the
// changes of paper and of contrast as shares of the usual contrast, and those of the optics.
class Model::Equations {
 public:
  struct Term {
    int unknown;
    float slope;
  };

  Equations(int bounds, int lights)
      : paper(bounds),
        contrast(paper + lights),
        optics(contrast + lights),
        size_(optics + count_of(kOpticsTerms)),
        matrix_(Eigen::MatrixXd::Identity(size_, size_) * kDamping),
        right_(Eigen::VectorXd::Zero(size_)) {}

  // Asks that the terms, in the order of their unknowns, add up to `target`.
  void add(std::initializer_list<Term> terms, float target, float weight = 1) {
    for (const Term* row = terms.begin(); row != terms.end(); ++row) {
      const double scaled = double{weight} * row->slope;
      right_[row->unknown] += scaled * target;
      for (const Term* column = terms.begin(); column <= row; ++column)
        matrix_(row->unknown, column->unknown) += scaled * column->slope;
    }
  }

  [[nodiscard]] Eigen::VectorXf solve() const { return matrix_.ldlt().solve(right_).cast<float>(); }

  // The first unknown of each kind.
  const int paper;
  const int contrast;
  const int optics;

 private:
  int size_;
  Eigen::MatrixXd matrix_;
  Eigen::VectorXd right_;
};

Model::Model(Parse parse, std::span<const float> profile)
    : parse_(std::move(parse)), profile_(profile), offsets_(1, 0) {
  for (std::size_t place = 0; place < parse_.glyphs.size(); ++place)
    offsets_.push_back(offsets_.back() + width_of(parse_.pattern_at(place), parse_.lattice->wide));
  const int count = static_cast<int>((offsets_.back() + 2 * kMargin) / kStep) + 1;
  const int lights = std::max(1, nearest(offsets_.back() / kLightSpacing));
  int bound = 0;
  Interval range = {255, 0};
  for (int i = 0; i < count; ++i) {
    const float offset = static_cast<float>(i) * kStep - kMargin;
    while (bound + 2 < count_of(offsets_) && offset >= offsets_[bound + 1]) ++bound;
    among_bounds_.push_back({bound, (offset - offsets_[bound]) / (offsets_[bound + 1] - offsets_[bound])});
    const float light = static_cast<float>(i * lights) / static_cast<float>(count);
    among_lights_.push_back({static_cast<int>(light), light - std::floor(light)});
    const float value = value_at(profile_, among_bounds_.back().of(parse_.bounds));
    range = range.joined({value, value});
  }
  scale_ = std::max(range.size(), 1.F);
  paper_.assign(lights + 1, range.to);
  contrast_.assign(lights + 1, scale_);
  picture_ = paint(parse_.optics);
  improve(true);
}

std::vector<float> Model::paint(const Optics& optics) const {
  const BarPainter painter(optics);
  std::vector<float> picture(among_bounds_.size());
  for (std::size_t place = 0; place < parse_.glyphs.size(); ++place) {
    painter.paint(parse_.pattern_at(place), parse_.set_at(place).begins_with_bar, parse_.lattice->wide,
                  offsets_[place], -kMargin, kStep, picture);
  }
  return picture;
}

void Model::substitute(std::size_t place, int glyph) {
  parse_.glyphs[place].index = glyph;
  picture_ = paint(parse_.optics);
}

std::vector<float> Model::residuals(std::span<const float> profile) const {
  std::vector<float> residuals(picture_.size());
  for (std::size_t i = 0; i < picture_.size(); ++i) {
    const float value = value_at(profile, among_bounds_[i].of(parse_.bounds));
    residuals[i] = (among_lights_[i].of(paper_) - value) / among_lights_[i].of(contrast_) - picture_[i];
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

void Model::add_samples(Equations& equations, bool light_only) const {
  std::array<std::vector<float>, kOpticsTerms.size()> nudged;
  for (std::size_t term = 0; term < nudged.size() && !light_only; ++term) {
    Optics optics = parse_.optics;
    optics.*kOpticsTerms[term] += kOpticsNudge;
    nudged[term] = paint(optics);
  }
  const float module = (parse_.bounds.back() - parse_.bounds.front()) / offsets_.back();
  for (int i = 0; i < samples(); ++i) {
    const auto [bound, along] = among_bounds_[i];
    const auto [light, across] = among_lights_[i];
    const float place = among_bounds_[i].of(parse_.bounds);
    const float contrast = among_lights_[i].of(contrast_);
    const float excess =
        (value_at(profile_, place) - among_lights_[i].of(paper_) + contrast * picture_[i]) / scale_;
    const float slope =
        light_only
            ? 0
            : (value_at(profile_, place - module / 4) - value_at(profile_, place + module / 4)) * 2 / scale_;
    const auto by_optics = [&](std::size_t term) {
      return light_only ? 0 : (picture_[i] - nudged[term][i]) / kOpticsNudge * contrast / scale_;
    };
    equations.add({{bound, slope * (1 - along)},
                   {bound + 1, slope * along},
                   {equations.paper + light, 1 - across},
                   {equations.paper + light + 1, across},
                   {equations.contrast + light, (across - 1) * picture_[i]},
                   {equations.contrast + light + 1, -across * picture_[i]},
                   {equations.optics, by_optics(0)},
                   {equations.optics + 1, by_optics(1)},
                   {equations.optics + 2, by_optics(2)}},
                  excess);
  }
}

void Model::add_penalties(Equations& equations) const {
  for (int bound = 1; bound + 1 < count_of(offsets_); ++bound) {
    const float before = 1 / (offsets_[bound] - offsets_[bound - 1]);
    const float after = 1 / (offsets_[bound + 1] - offsets_[bound]);
    equations.add({{bound - 1, before}, {bound, -before - after}, {bound + 1, after}}, -unevenness(bound),
                  kEvenness);
  }
  for (int light = 0; light + 1 < count_of(paper_); ++light) {
    equations.add({{equations.paper + light, 1}, {equations.paper + light + 1, -1}},
                  (paper_[light + 1] - paper_[light]) / scale_, kSmoothLight);
    equations.add({{equations.contrast + light, 1}, {equations.contrast + light + 1, -1}},
                  (contrast_[light + 1] - contrast_[light]) / scale_, kSmoothLight);
  }
}

void Model::improve(bool light_only) {
  Equations equations(count_of(offsets_), count_of(paper_));
  add_samples(equations, light_only);
  add_penalties(equations);
  const Eigen::VectorXf change = equations.solve();
  for (int light = 0; light < count_of(paper_); ++light) {
    paper_[light] += scale_ * change[equations.paper + light];
    contrast_[light] = std::max(contrast_[light] + scale_ * change[equations.contrast + light], scale_ / 20);
  }
  if (light_only) return;
  const float module = (parse_.bounds.back() - parse_.bounds.front()) / offsets_.back();
  for (int bound = 0; bound < count_of(offsets_); ++bound)
    parse_.bounds[bound] += module * std::clamp(change[bound], -kMaxMove, kMaxMove);
  for (int term = 0; term < count_of(kOpticsTerms); ++term) {
    float& value = parse_.optics.*kOpticsTerms[term];
    value = std::clamp(value + std::clamp(change[equations.optics + term], -kMaxMove, kMaxMove),
                       kOpticsLimits[term].from, kOpticsLimits[term].to);
  }
  picture_ = paint(parse_.optics);
}

void Model::refine(int iterations) {
  for (int iteration = 0; iteration < iterations; ++iteration) improve(false);
  parse_.cost = error() / static_cast<float>(samples());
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
