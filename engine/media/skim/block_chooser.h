#pragma once

#include <vector>

#include "core/locate/tile_map.h"
#include "media/skim/block_image.h"

namespace beltscan {

// Decides which blocks of a frame are worth making before the locator looks at it. The blocks' means show
// which tiles are lively; the low frequencies of one block in each such tile then show whether it is striped.
class BlockChooser {
 public:
  // Fetches the tiles that may be part of a symbol.
  void fetch_stripes(BlockImage& image);

  // After that, fetches all that is lively, lettering too.
  void fetch_lively(BlockImage& image) const;

  [[nodiscard]] std::size_t lively_tiles() const { return lively_.size(); }

 private:
  struct Levels {
    int white;
    int usual_activity;
  };

  Levels measure_activity(const GreyView& means);
  void find_lively(Levels levels);
  void request_around(BlockImage& image, BlockImage::Place tile) const;

  int columns_ = 0;
  int rows_ = 0;
  std::vector<std::uint16_t> activity_;  // of each tile: the sum of eight steps between its blocks' means
  std::vector<int> faint_counts_;
  std::vector<BlockImage::Place> lively_;
  TileMap tiles_;
  std::vector<Region> regions_;
};

}  // namespace beltscan
