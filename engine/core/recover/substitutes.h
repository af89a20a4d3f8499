#pragma once

#include <functional>
#include <limits>

#include "core/recover/model.h"
#include "core/recover/signal.h"

namespace beltscan {

// Another character in one place of a model.
struct Rival {
  std::size_t place = 0;
  int glyph = -1;
  float margin = std::numeric_limits<float>::max();  // the squared error that it would add
  float local_error = 0;
  int first = 0;              // the first sample that it changes
  std::vector<float> change;  // what it adds to the picture from there on

  [[nodiscard]] float margin_in(std::span<const float> residuals) const {
    float sum = 0;
    for (std::size_t i = 0; i < change.size(); ++i) sum += change[i] * (change[i] - 2 * residuals[first + i]);
    return sum;
  }
};

// Draws every character of a set by itself, from `reach` samples before it to as many after it. All widths
// are whole samples, so one set of pictures serves every place.
std::vector<std::vector<float>> bare_pictures(const Parse& parse, const GlyphSet& set, int reach);

// What each other character would change in a model's picture, with nothing refitted.
class Substitutes {
 public:
  explicit Substitutes(const Model& model)
      : model_(&model),
        reach_(nearest(std::min(1.5F * model.parse().psf.blur() + 0.5F, Model::kMargin) / Model::kStep)),
        residuals_(model.residuals()),
        pictures_(model.parse().lattice->sets.size()) {}

  // Calls `visit(rival)` for each other character that could stand at `place`. Returns the present
  // character's mean squared error.
  template <typename Visit>
  float for_each_at(std::size_t place, const Visit& visit) {
    const Parse& parse = model_->parse();
    auto& set = pictures_[parse.glyphs[place].set];
    if (set.empty()) set = bare_pictures(parse, parse.set_at(place), reach_);
    const std::vector<float>& present = set[parse.glyphs[place].index];
    Rival trial{place,  0, 0, 0, nearest((model_->offset_of(place) + Model::kMargin) / Model::kStep) - reach_,
                present};
    for (std::size_t i = 0; i < present.size(); ++i)
      trial.local_error += square(residuals_[trial.first + i]) / static_cast<float>(present.size());
    for (; trial.glyph < count_of(set); ++trial.glyph) {
      if (trial.glyph == parse.glyphs[place].index) continue;
      std::transform(set[trial.glyph].begin(), set[trial.glyph].end(), present.begin(), trial.change.begin(),
                     std::minus<>());
      trial.margin = trial.margin_in(residuals_);
      visit(trial);
    }
    return trial.local_error;
  }

 private:
  const Model* model_;
  int reach_;
  std::vector<float> residuals_;
  std::vector<std::vector<std::vector<float>>> pictures_;
};

}  // namespace beltscan
