#pragma once

#include <functional>
#include <map>
#include <optional>

#include "beltscan/options.h"
#include "core/recover/merge.h"
#include "core/recover/rivals.h"
#include "core/recover/stripes.h"

namespace beltscan {

// The reading whose blurred picture fits a profile best. It was chosen without regard to its check.
struct Fit {
  Parse parse;
  Interval extent;  // in samples of the profile
  bool reversed = false;
  float runner_up = 0;  // how many times worse the best reading of another kind, direction or length fits
  Certainty certainty;
  float pair_margin = 0;  // its margin over the best two other digits side by side
};

// Reads profiles whose edges blur has erased, by fitting whole characters to the grey values.
class Fitter {
 public:
  explicit Fitter(Effort effort) : effort_(effort) {}

  // A broad search comes first, through every lattice but DataBar's, which has thousands of characters. If
  // that gives nothing, these symbologies of a fixed length are searched again between each pair of possible
  // ends.
  struct Scope {
    bool retail = false;
    bool databar = false;
  };

  // Offers fits to `accept` until it takes one: the best of the broad search, then the best of all searches,
  // and then the best of those with little blur. Returns whether one was taken.
  bool fit(const Merged& merged, const Stripes& stripes, Scope scope,
           const std::function<bool(const Fit&)>& accept);

  // Whether the last fit found anything that is even roughly like its profile.
  [[nodiscard]] bool came_near() const { return came_near_; }

  // The work that it has done, in products of samples and pictures.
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
  // Returns nothing if the best candidate is hopeless, or is the `known` fit again. `rival_cost` is the cost
  // of the best candidate that has been left out.
  std::optional<Fit> choose(std::vector<Candidate>& candidates, float rival_cost,
                            const std::optional<Fit>& known);
  void polish(Candidate& candidate);

  Effort effort_;
  std::map<std::pair<const Lattice*, int>, TemplateBank> banks_;
  std::int64_t work_ = 0;
  bool came_near_ = false;
};

}  // namespace beltscan
