#pragma once

#include <vector>

#include "beltscan/decoder.h"
#include "core/locate/kernels.h"
#include "core/locate/region.h"

namespace beltscan {

// Finds the striped tiles of one picture, and groups them into regions.
class TileMap {
 public:
  // `min_coherence` is the share of a tile's gradient energy that must have one direction.
  void reset(const GreyView& picture, int level, float min_coherence);

  // Examines `count` tiles of one row of tiles. Those never examined count as blank.
  void measure(int row, int first_column, int count);

  // Takes a tile's tensor, which is a sum over `gradients` places.
  void add(int row, int column, const TileTensor& tensor, int gradients);

  // Adds the regions, in the coordinates of the full frame.
  void collect_regions(std::vector<Region>& regions);

  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return rows_; }

 private:
  struct Tile {
    Point doubled;  // the gradient's direction with its angle doubled, so that opposite gradients agree
    std::array<int, 2> steps;  // in cells, to the next two tiles across its stripes
    float strength;
    float coherence;
    int cell;
    int group;
  };

  [[nodiscard]] int neighbour(const Tile& tile, int distance) const;
  [[nodiscard]] bool agrees(const Tile& tile, int other) const;
  [[nodiscard]] bool lies_among_stripes(const Tile& tile) const;
  [[nodiscard]] Point centre_of(const Tile& tile) const;
  void grow_group(int seed);
  [[nodiscard]] Region describe_group() const;
  [[nodiscard]] float reach(const Axes& axes, float direction) const;

  GreyView picture_;
  int level_ = 0;
  float min_coherence_ = 0;
  int columns_ = 0;
  int rows_ = 0;
  int pitch_ = 0;           // cells in a row of the grid, with its border
  std::vector<int> cells_;  // an index into tiles_, or kBlank
  std::vector<Tile> tiles_;
  std::vector<TileTensor> tensors_;
  std::vector<int> members_;
};

}  // namespace beltscan
