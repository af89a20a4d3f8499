#pragma once

#include "core/recover/marks.h"
#include "core/recover/parse.h"

namespace beltscan {

// Puts a parse on an exact grid. Every edge that is in its place helps to set the character bounds near it,
// the bar growth, and the ratio of wide to narrow.
class InkGrid {
 public:
  InkGrid(const Parse& parse, const Marks& marks);

  [[nodiscard]] const Parse& parse() const { return parse_; }
  [[nodiscard]] float scatter() const { return scatter_; }
  [[nodiscard]] float modules() const { return offsets_.back(); }
  [[nodiscard]] float edges_seen() const {
    return static_cast<float>(
               std::ranges::count_if(edges_, [](const Edge& edge) { return edge.error.has_value(); })) /
           static_cast<float>(edges_.size());
  }
  [[nodiscard]] float module_at(std::size_t place) const {
    return (parse_.bounds[place + 1] - parse_.bounds[place]) / (offsets_[place + 1] - offsets_[place]);
  }

  // Calls `visit(samples, is_bar)` for the core of each element of a glyph, which is the part that the edges'
  // scatter does not reach. It stops when `visit` returns false. `more` is added to the ratio of wide to
  // narrow.
  template <typename Visit>
  void for_each_core(std::size_t place, int glyph, float more, const Visit& visit) const {
    const float module = more == 0 ? module_at(place)
                                   : (parse_.bounds[place + 1] - parse_.bounds[place]) /
                                         width_of(parse_.pattern_at(place), wide_ + more);
    bool is_bar = parse_.set_at(place).begins_with_bar;
    float from = parse_.bounds[place];
    for (const char element : parse_.set_at(place).patterns[glyph]) {
      const float to = from + width_of(element, wide_ + more) * module;
      const Interval core = Interval{from, to}.widened(((is_bar ? ink_ : -ink_) / 2 - slack_) * module);
      if (!visit(core.size() > 0 ? core : Interval{core.middle(), core.middle()}, is_bar)) return;
      from = to;
      is_bar = !is_bar;
    }
  }

 private:
  struct Edge {
    float offset;  // modules from the symbol's start
    float place;   // samples, with the bar growth left out
    float module;
    char element;  // the element that it begins
    bool begins_bar;
    std::optional<float> error;  // modules
  };

  void find_edges(const Marks& marks, float gate);
  void measure_widths();
  void place_bounds();

  Parse parse_;
  float wide_;
  float ink_ = 0;
  float scatter_ = 0;
  float slack_ = 0;
  std::vector<float> offsets_;
  std::vector<Edge> edges_;
};

}  // namespace beltscan
