#pragma once

#include "beltscan/options.h"
#include "core/image.h"
#include "core/locate/tile_set.h"

namespace beltscan {

// Finds in a frame's overview the tiles that hold print: marks that are narrower than a few cells, and stand
// out from the grain around them. Slopes of light and the edges of things are no such marks.
class PrintFinder {
 public:
  // Adds them to `tiles`.
  void find(const GreyView& overview, Polarity polarity, TileSet& tiles);

 private:
  void measure_depths(const GreyView& overview, bool light);
  void measure_grain();
  void add_marks(TileSet& tiles);

  int width_ = 0;
  int height_ = 0;
  std::array<std::vector<std::uint8_t>, 2> work_;
  std::vector<std::uint8_t> depths_;      // by which each cell is darker than what closes over it
  std::vector<int> grain_;                // of each square of cells
  std::vector<std::uint8_t> thresholds_;  // the same
};

}  // namespace beltscan
