#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/recover/darkness.h"
#include "core/recover/guesses.h"
#include "core/recover/parse.h"

namespace beltscan {

// The more characters a reading puts in a given length, the better it can fit anything. So readings with
// different X-dimensions are compared by their errors times this handicap, or a power of it. `pitch` is the
// width of the stripes that can be seen.
inline float handicap(float pitch, float module) {
  return std::sqrt(pitch / std::max(module, 0.01F) / 2);
}

// The pictures of a lattice's characters through one point spread function. Each set is drawn when it is
// first needed.
class TemplateBank {
 public:
  // A character's picture spans `window`, in modules from its start.
  struct Set {
    GlyphTemplates pictures;
    float width = 0;
    Interval window;
    float step = 0;           // modules between its samples
    float stretch_share = 0;  // the share by which the module grows when the character is one module wider
  };

  TemplateBank(const Lattice& lattice, const PointSpread& psf)
      : lattice_(&lattice), psf_(psf), sets_(lattice.sets.size()) {}

  const Set& set(const Lattice::Arc& arc);
  [[nodiscard]] const PointSpread& psf() const { return psf_; }

 private:
  const Lattice* lattice_;
  PointSpread psf_;
  std::vector<Set> sets_;
};

// A beam search through a lattice for the characters whose blurred pictures fit a profile best. Each
// character may stretch a little, so the search follows perspective, curves and wrinkles.
class Search {
 public:
  // The symbol must end within `tolerance` of one of `places`.
  struct Stops {
    std::vector<float> places;
    float tolerance;
  };

  Search(const Lattice& lattice, const Darkness& darkness, float pitch, Stops stops);

  // Adds a guess at where the symbol starts. `swing` is the share of the full contrast that blur has left in
  // the profile.
  void seed(float start, float module, TemplateBank& templates, float swing);

  // Drops the guesses that could no longer reach a stop. It is only for a lattice of a fixed length.
  void aim_at_stops();

  // Goes on by one character, and keeps the `width` best guesses. Returns false once none is left.
  bool advance(std::size_t width);

  // The handicapped error of the best guess so far.
  [[nodiscard]] float cost() const;

  // The best whole symbols that it has found.
  [[nodiscard]] std::optional<Parse> best() const;
  [[nodiscard]] std::vector<Parse> best_for_each_stop() const;

  [[nodiscard]] const Lattice& lattice() const { return *lattice_; }
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct Node {
    int parent = -1;
    int state = Lattice::kStart;
    Parse::Glyph glyph{};
    float end = 0;
    float module = 0;
    float modules = 0;  // so far
    float error = 0;
    float samples = 0;
    float swing = 0;
    TemplateBank* templates = nullptr;

    [[nodiscard]] float cost() const { return error / samples; }
  };

  [[nodiscard]] bool may_end_at(float end, float module, float modules_left, bool is_last) const;
  [[nodiscard]] Parse parse_of(const Node& last) const;
  template <std::size_t kCount>
  void try_stretches(int parent, const Lattice::Arc& arc, const TemplateBank::Set& set,
                     std::span<const float, kCount> stretches, std::span<float, kCount> errors);
  void extend(int parent, const Lattice::Arc& arc);

  const Lattice* lattice_;
  const Darkness* darkness_;
  float pitch_;
  Stops stops_;
  std::optional<Interval> aim_;
  std::vector<Node> nodes_;
  std::vector<int> beam_;
  std::vector<Node> candidates_;
  Guesses guesses_;  // one for each candidate
  std::vector<Node> finished_;
  std::int64_t work_ = 0;
};

}  // namespace beltscan
