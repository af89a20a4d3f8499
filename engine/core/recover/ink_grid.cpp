#include "core/recover/ink_grid.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

// Modules.
constexpr std::array<float, 3> kGates = {0.5F, 0.4F, 0.3F};  // for an edge to count, round by round
constexpr float kReach = 16;                                 // of the edges that place one bound
constexpr float kLeastScatter = 0.03F;
constexpr float kMostSlack = 0.3F;

}  // namespace

InkGrid::InkGrid(const Parse& parse, const Marks& marks) : parse_(parse), wide_(parse.lattice->wide) {
  for (const float gate : kGates) {
    find_edges(marks, gate);
    measure_widths();
    find_edges(marks, gate);
    place_bounds();
  }
  find_edges(marks, kGates.back());
  std::vector<float> errors;
  errors.reserve(edges_.size());
  for (const Edge& edge : edges_) errors.push_back(edge.error ? std::abs(*edge.error) : kGates.back());
  scatter_ = std::max(1.5F * median(errors), kLeastScatter);
  slack_ = std::min(2 * scatter_ + kLeastScatter, kMostSlack);
}

void InkGrid::find_edges(const Marks& marks, float gate) {
  edges_.clear();
  offsets_.assign(1, 0);
  for (std::size_t place = 0; place < parse_.glyphs.size(); ++place) {
    offsets_.push_back(offsets_.back() + width_of(parse_.pattern_at(place), wide_));
    const float module = module_at(place);
    bool is_bar = parse_.set_at(place).begins_with_bar;
    float offset = 0;
    const bool is_last = place + 1 == parse_.glyphs.size();
    for (const char element : parse_.pattern_at(place) + (is_last ? "0" : "")) {
      const float at = parse_.bounds[place] + offset * module;
      const auto error = marks.edge_near(at + (is_bar ? -ink_ : ink_) / 2 * module, is_bar, gate * module);
      edges_.push_back({offsets_[place] + offset, at, module, element, is_bar,
                        error ? std::optional(*error / module) : std::nullopt});
      offset += width_of(element, wide_);
      is_bar = !is_bar;
    }
  }
}

void InkGrid::measure_widths() {
  std::vector<float> spreads;
  std::array<float, 2> sums{};  // of the narrow elements, and of the wide ones
  std::array<float, 2> counts{};
  for (std::size_t i = 0; i + 1 < edges_.size(); ++i) {
    const auto [error, next] = std::pair(edges_[i].error, edges_[i + 1].error);
    if (!error || !next) continue;
    spreads.push_back(edges_[i].begins_bar ? *next - *error : *error - *next);
    const std::size_t kind = edges_[i].element == 'w' ? 1 : 0;
    sums[kind] += width_of(edges_[i].element, wide_) + *next - *error;
    counts[kind] += 1;
  }
  if (!spreads.empty()) ink_ += median(spreads);
  if (counts[0] > 0 && counts[1] > 0)
    wide_ = std::clamp(sums[1] / counts[1] * counts[0] / sums[0], 1.7F, 3.6F);
}

void InkGrid::place_bounds() {
  std::vector<float> bounds;
  auto first = edges_.begin();
  for (const float offset : offsets_) {
    while (first->offset < offset - kReach) ++first;
    LineFit line;
    for (auto edge = first; edge != edges_.end() && edge->offset < offset + kReach; ++edge) {
      // An edge that is not seen holds the grid where it was, a little.
      const float weight = edge->error ? 1 / (1 + square(*edge->error / 0.15F)) : 0.01F;
      line.add(edge->offset - offset, edge->place + edge->error.value_or(0) * edge->module,
               weight * (1 - std::abs(edge->offset - offset) / kReach));
    }
    bounds.push_back(bounds.empty() ? line.at(0) : std::max(line.at(0), bounds.back() + 1));
  }
  parse_.bounds = std::move(bounds);
}

}  // namespace beltscan
