#pragma once

#include <span>
#include <vector>

#include "core/recover/normal_equations.h"
#include "core/recover/search.h"

namespace beltscan {

// Models a profile as the picture of a parse. Each character has its true neighbours, the point spread
// function is fitted, and light and contrast may change along the symbol. The picture is sampled evenly in
// modules, from a little before the symbol.
class Model {
 public:
  static constexpr float kStep = 0.5F;    // modules
  static constexpr float kMargin = 2.5F;  // the modules of each quiet zone that it includes

  Model(Parse parse, std::span<const float> profile);

  // Fits the characters' bounds, the point spread function and the light by least squares.
  void refine(int iterations);

  void substitute(std::size_t place, int glyph);

  [[nodiscard]] const Parse& parse() const { return parse_; }
  [[nodiscard]] int samples() const { return static_cast<int>(picture_.size()); }
  // Where a character begins, in modules from the symbol's start.
  [[nodiscard]] float offset_of(std::size_t place) const { return offsets_[place]; }

  // How much darker than the picture each sample of `profile` is, as a share of the contrast.
  [[nodiscard]] std::vector<float> residuals(std::span<const float> profile) const;
  [[nodiscard]] std::vector<float> residuals() const { return residuals(profile_); }

  // The sum of the squared residuals, and of the penalties for uneven characters.
  [[nodiscard]] float error() const;

  // The whole profile from 0 on paper to 1 on ink, under the fitted light.
  [[nodiscard]] std::vector<float> darkness() const;

  // Returns `profile`, with the picture in its place wherever that is darker by more than `slack` of the
  // contrast.
  [[nodiscard]] std::vector<float> filled_in(std::span<const float> profile, float slack) const;

 private:
  // A sample's place between two knots.
  struct Between {
    int knot;
    float share;

    [[nodiscard]] float of(const std::vector<float>& values) const {
      return values[knot] + (values[knot + 1] - values[knot]) * share;
    }
  };

  // Samples that lie between the same two bounds, and the same two knots of light.
  struct Run {
    int first;
    int end;
  };

  // Where each unknown of a Gauss-Newton step stands in its equations, which go along the profile. The
  // unknowns are the moves of the bounds in modules, the changes of paper and of contrast as shares of the
  // usual contrast, and last the changes of the point spread function.
  struct Unknowns {
    std::vector<int> bounds;
    std::vector<int> lights;  // the paper's unknown, which is followed by the contrast's
    int psf = 0;
    std::vector<int> firsts;
  };

  void number_unknowns();
  void paint();
  [[nodiscard]] float unevenness(std::size_t bound) const;
  void add_samples(const Run& run, NormalEquations& equations, bool light_only) const;
  void add_penalties(NormalEquations& equations) const;
  void improve(bool light_only);

  Parse parse_;
  std::span<const float> profile_;
  std::vector<float> offsets_;
  std::vector<Between> among_bounds_;
  std::vector<Between> among_lights_;
  std::vector<float> paper_;
  std::vector<float> contrast_;
  float scale_ = 1;            // the usual contrast, in grey levels
  std::vector<Quad> picture_;  // as it is, and with each parameter of the point spread function nudged
  std::vector<Run> runs_;
  Unknowns unknowns_;
};

}  // namespace beltscan
