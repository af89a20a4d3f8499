#pragma once

#include <functional>
#include <map>
#include <optional>

#include "beltscan/options.h"
#include "core/recover/merge.h"
#include "core/recover/rivals.h"
#include "core/recover/stripes.h"

namespace beltscan {

// The reading whose picture fits a profile best. No check character had a say in it.
struct Fit {
  Parse parse;
  Interval extent;  // samples of the profile
  bool reversed = false;
  float runner_up = 0;  // how many times worse the best reading of another kind, direction or length fits
  Certainty certainty;
  float pair_margin = 0;  // over two other digits side by side
};

// Reads profiles whose edges blur has erased, by fitting whole characters to the grey values.
class Fitter {
 public:
  explicit Fitter(Effort effort) : effort_(effort) {}

  // What is searched again between each pair of possible ends, if a broad search gives nothing. That takes in
  // every lattice but DataBar's, whose characters are thousands.
  struct Scope {
    bool retail = false;
    bool databar = false;
  };

  // Offers `accept` the best fit of the broad search, then of all, and then of those with little blur, until
  // it takes one.
  bool fit(const Merged& merged, const Stripes& stripes, Scope scope,
           const std::function<bool(const Fit&)>& accept);

  // Whether the last fit found anything that is even roughly like its profile.
  [[nodiscard]] bool came_near() const { return came_near_; }

  // Counted in products of samples and pictures.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct View;
  struct Runner;
  struct Candidate;

  std::vector<Candidate> search_broadly(std::span<const View> views);
  std::vector<Candidate> search_fixed(std::span<const View> views, Scope scope);
  void add_search(const Lattice& lattice, const View& view, float start, std::vector<float> stops,
                  std::vector<Runner>& runners);
  void seed(Search& search, const View& view, float start, Interval modules);
  void finish(Search& search, std::size_t width, float worth_below);
  // Nothing if the best is hopeless, or is the `known` one again. `rival_cost` is that of the best candidate
  // that has been left out.
  std::optional<Fit> choose(std::vector<Candidate>& candidates, float rival_cost,
                            const std::optional<Fit>& known);
  void polish(Candidate& candidate);

  Effort effort_;
  std::map<std::pair<const Lattice*, int>, TemplateBank> banks_;
  std::int64_t work_ = 0;
  bool came_near_ = false;
};

}  // namespace beltscan
