#include "core/locate/prober.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kSpacing = 6;  // cells; every other row is set off by half
constexpr int kGradientsPerCell = (kCellSize - 1) * (kCellSize - 1);
constexpr float kCellCoherence = 0.62F;
constexpr float kNoisyCoherence = 0.42F;  // will do for faint print
constexpr float kStepShare =
    2;  // times the gradient: grey levels across five cells that make it one edge or slope
// At least kLeastShare of the cells of dense print are probed. All of them would be if only kAllAt tiles
// around had print.
constexpr float kLeastShare = 0.05F;
constexpr float kAllAt = 180;
// Of the cells beside a hit.
constexpr float kBesideDistance = 1.1F;  // cells
constexpr float kBesideCoherence = 0.35F;

int grey_at(const GreyView& overview, Cell cell, Point away) {
  return overview.row(
      std::clamp(cell.row + nearest(away.y), 0,
                 overview.height - 1))[std::clamp(cell.column + nearest(away.x), 0, overview.width - 1)];
}

// Gives each cell a rank below 65536. The ranks are evenly spread along any line, since the factors are the
// inverse powers of the plastic number.
int rank_of(Cell cell) {
  return static_cast<int>(
      (static_cast<unsigned>(cell.column) * 49471U + static_cast<unsigned>(cell.row) * 37345U) & 0xFFFF);
}

}  // namespace

void Prober::probe(Image& image, std::vector<Hit>& hits, float min_coherence) {
  constexpr std::size_t kAtOnce = 256;
  std::array<Cell, kAtOnce> cells;
  std::array<CellPixels, kAtOnce + 1> pixels;
  std::array<TileTensor, kAtOnce> tensors;
  for (std::size_t first = 0; first < hits.size(); first += kAtOnce) {
    const std::size_t count = std::min(kAtOnce, hits.size() - first);
    for (std::size_t i = 0; i < count; ++i) cells[i] = hits[first + i].cell;
    image.peek(std::span(cells).first(count), pixels);
    pixels[count] = {};
    cell_tensors(pixels[0].data(), std::span(tensors).first(count));
    for (std::size_t i = 0; i < count; ++i) {
      if (const auto orientation = orientation_of(tensors[i], kGradientsPerCell, min_coherence))
        hits[first + i].orientation = *orientation;
    }
  }
}

std::span<Prober::Hit> Prober::probe_grid(Image& image, const TileSet& print) {
  const int columns = (image.width() / kCellSize + 1) / kSpacing;
  const int rows = (image.height() / kCellSize + 3) / kSpacing;
  grid_hits_.resize(static_cast<std::size_t>(columns) * rows);
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column)
      grid_hits_[row * columns + column] = {{column * kSpacing + 1 + row % 2 * 3, row * kSpacing + 2}};
  }
  probe(image, grid_hits_, kNoisyCoherence);
  const GreyView overview = image.overview();
  for (auto& [cell, orientation] : grid_hits_) {
    if (orientation.strength == 0) continue;
    const bool is_print = print.has(cell.column / 2, cell.row / 2);
    if (orientation.coherence < kCellCoherence && !(is_print && is_faint(orientation))) orientation = {};
    if (orientation.strength == 0 || is_print) continue;
    const Point across = unit(halved_angle(orientation.doubled)) * 2;
    const auto step = static_cast<float>(grey_at(overview, cell, across) - grey_at(overview, cell, -across));
    if (square(step) >= square(kStepShare) * orientation.strength) orientation.strength = 0;
  }
  return grid_hits_;
}

std::span<Prober::Hit> Prober::probe_print(Image& image, const TileSet& print, const Density& density) {
  const Cell end = {image.width() / kCellSize, image.height() / kCellSize};
  std::size_t size = 0;
  print.for_each_run([&](int row, int first, int count) {
    if (in_print_.size() < size + 4 * static_cast<std::size_t>(count))
      in_print_.resize(2 * size + 4 * static_cast<std::size_t>(count));
    for (int column = first; column < first + count; ++column) {
      if (density.is_sparse(column, row)) continue;
      const int ranks = nearest(
          0x10000 * std::max(kLeastShare, square(kAllAt / static_cast<float>(density.around(column, row)))));
      for (int part = 0; part < 4; ++part) {
        const Cell cell = {2 * column + part % 2, 2 * row + part / 2};
        in_print_[size] = {cell};
        size += static_cast<std::size_t>(rank_of(cell) < ranks) &
                static_cast<std::size_t>(cell.column < end.column && cell.row < end.row);
      }
    }
  });
  in_print_.resize(size);
  probe(image, in_print_, kCellCoherence);
  return in_print_;
}

void Prober::second(Image& image, const TileSet& print, std::span<Hit> hits) {
  seconded_.clear();
  for (Hit& hit : hits) {
    if (hit.orientation.strength > 0) seconded_.push_back(&hit);
  }
  for (const float side : {1.F, -1.F}) {
    beside_.clear();
    for (const Hit* hit : seconded_) {
      const Point across = unit(halved_angle(hit->orientation.doubled)) * (side * kBesideDistance);
      beside_.push_back({{std::clamp(hit->cell.column + nearest(across.x), 0, image.width() / kCellSize - 1),
                          std::clamp(hit->cell.row + nearest(across.y), 0, image.height() / kCellSize - 1)}});
    }
    probe(image, beside_, kBesideCoherence);
    for (std::size_t i = 0; i < seconded_.size(); ++i) {
      Orientation& own = seconded_[i]->orientation;
      const Orientation& other = beside_[i].orientation;
      const bool agrees = dot(own.doubled, other.doubled) > kNeighbourAgreement &&
                          within_factor(own.strength, other.strength, kMaxStrengthStep);
      own = {unit(own.doubled + other.doubled * 0.7F), agrees ? own.strength : 0,
             std::min(own.coherence, other.coherence)};
    }
    // Outside print, one neighbour is enough to tell stripes from noise.
    std::erase_if(seconded_, [&](const Hit* hit) {
      return hit->orientation.strength == 0 || !print.has(hit->cell.column / 2, hit->cell.row / 2);
    });
  }
}

}  // namespace beltscan
