#pragma once

#include "beltscan/options.h"
#include "core/image.h"
#include "core/locate/tile_set.h"

namespace beltscan {

// Finds the tiles that hold print, from a frame's overview. Print is marks that are narrower than a few
// cells, and that stand out from the grain around them. Slopes of light and the edges of things are not such
// marks.
class PrintFinder {
 public:
  // Adds the tiles with print to `tiles`.
  void find(const GreyView& overview, Polarity polarity, TileSet& tiles);

 private:
  void measure_depths(const GreyView& overview, bool light);
  void measure_grain();
  void add_marks(TileSet& tiles);

  int width_ = 0;
  int height_ = 0;
  std::array<std::vector<std::uint8_t>, 2> work_;
  std::vector<std::uint8_t> depths_;      // how much darker each cell is than the morphological closing
  std::vector<int> grain_;                // the grain in each square of cells
  std::vector<std::uint8_t> thresholds_;  // the depth that a mark must have in each such square
};

}  // namespace beltscan
