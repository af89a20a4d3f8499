#pragma once

#include <optional>
#include <vector>

#include "beltscan/decoder.h"
#include "core/locate/region.h"
#include "core/locate/tile_set.h"

namespace beltscan {

// What the gradients of a small area have in common.
struct Orientation {
  Point doubled;    // their direction with its angle doubled, so that opposite gradients agree
  float strength;   // their mean square in that direction, in grey levels a pixel
  float coherence;  // the share of their energy that lies in that direction
};

inline constexpr float kStripedCoherence = 0.55F;  // most text stays under it
// A seed needs very little coherence. The ends of bars are edges too, and in bars six pixels high they may
// all but cancel the sides.
inline constexpr float kSeedCoherence = 0.04F;
inline constexpr float kNeighbourAgreement = 0.866F;  // the cosine of twice 15 degrees
// The most by which the strength may change from one tile of a symbol to the next. A label's bars are far
// stronger than the belt ribs that they may touch.
inline constexpr float kMaxStrengthStep = 12;

// Returns nothing for an area that is flat, or is less coherent than asked. The tensor is a sum over
// `gradients` places.
inline std::optional<Orientation> orientation_of(const TileTensor& tensor, int gradients,
                                                 float min_coherence) {
  constexpr float kMinStrength = 4;  // above cardboard, and below a label in shade
  const float energy = static_cast<float>(tensor.falling + tensor.rising) / 2;
  const Point doubled = {static_cast<float>(tensor.product),
                         static_cast<float>(tensor.falling - tensor.rising) / 2};
  const float needed = std::max(kMinStrength * static_cast<float>(gradients), min_coherence * energy);
  if (dot(doubled, doubled) < needed * needed) return std::nullopt;
  const float sum = length(doubled);
  return Orientation{doubled * (1 / sum), sum * (1 / static_cast<float>(gradients)), sum / energy};
}

// A vector, of any length, whose angle is half that of the unit vector `doubled`.
inline Point halved_angle(Point doubled) {
  return doubled.x > 0 ? Point{1 + doubled.x, doubled.y} : Point{doubled.y, 1 - doubled.x};
}

// A place where a low symbol may pass, and the direction of its axis.
struct Seed {
  Point place;
  Point along;
  int level;
};

// Finds the striped tiles of one picture, and groups them into regions. Places are those of the full frame.
class TileMap {
 public:
  void measure(const GreyView& picture, int level, const TileSet& tiles);
  void collect_regions(std::vector<Region>& regions);

  // Returns the next tile that shows even a trace of stripes and has not been retired.
  std::optional<Seed> next_seed();
  void retire(const Corners& box);
  void retire(const Region& region);

 private:
  struct Tile : Orientation {
    std::array<int, 2> steps;  // in cells, to the next two tiles across its stripes
    Point centre;              // in the frame
    int cell;
    int group;
    int next_member;
    bool is_retired;
  };

  [[nodiscard]] std::array<int, 2> steps_across(Point doubled) const;
  std::optional<Seed> seed_at(const Tile& tile, Point doubled, std::array<int, 2> steps);
  void add(int column, int row, const Orientation& orientation);
  [[nodiscard]] int neighbour(const Tile& tile, int distance) const;
  [[nodiscard]] bool agrees(const Tile& tile, int other) const;
  [[nodiscard]] bool lies_among_stripes(const Tile& tile) const;
  void grow_group(int seed);
  [[nodiscard]] Region describe_group() const;
  [[nodiscard]] float reach(const Axes& axes, float direction) const;

  GreyView picture_;
  int level_ = 0;
  std::size_t next_seed_ = 0;
  int columns_ = 0;
  int rows_ = 0;
  int pitch_ = 0;           // cells in a row of the grid, with its border
  std::vector<int> cells_;  // an index into tiles_, or kBlank
  std::vector<Tile> tiles_;
  std::vector<TileTensor> tensors_;
  std::vector<int> members_;
};

}  // namespace beltscan
